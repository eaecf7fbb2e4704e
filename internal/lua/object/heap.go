package object

import (
	"hash/maphash"
	"unsafe"

	lua "github.com/yuin/gopher-lua"
)

// Header is what the collector knows of an object.
type Header struct {
	// Owner is 0 for an object that is free. Otherwise it is the heap's Owner when the object was made, or
	// last grew. It is a word, for native code to set.
	Owner  uintptr
	marked bool
}

// LoadOwner is the owner of what a show has made while it loaded.
const LoadOwner = 1

// slabObjects is how many objects are allocated at once.
const slabObjects = 128

// The bytes of each kind of object, apart from what it points to.
const (
	TableBytes    = int(unsafe.Sizeof(Table{}))
	functionBytes = int(unsafe.Sizeof(Function{}))
	cellBytes     = int(unsafe.Sizeof(Cell{}))
	stringBytes   = int(unsafe.Sizeof(String{})) + 48 // with its entries in the hash table
)

// pool is all the objects of one type.
type pool[T Function | String | UserData] struct {
	slabs []*[slabObjects]T
	free  []*T
}

func (p *pool[T]) take() *T {
	if len(p.free) == 0 {
		slab := new([slabObjects]T)
		p.slabs = append(p.slabs, slab)
		for i := range slab {
			p.free = append(p.free, &slab[slabObjects-1-i])
		}
	}
	taken := p.free[len(p.free)-1]
	p.free = p.free[:len(p.free)-1]
	return taken
}

// Heap is the objects of one Lua state.
type Heap struct {
	// Owner is a number from [LoadOwner] up for whoever is running, and answers for what is allocated.
	Owner uintptr
	// Allocated is the bytes that have been allocated since the last collection.
	Allocated int
	// Trimmed counts the steps that have gone into finding where tables end. Whoever pays for them resets it.
	Trimmed int
	// FreeTables is the first of the tables that are empty and free. Each has the next as its Meta.
	FreeTables *Table
	// EmptyShape is the shape of a table with no fields.
	EmptyShape *Shape
	RecordSets []*RecordSet

	tables    []*[slabObjects]Table
	functions pool[Function]
	strings   pool[String]
	userData  pool[UserData]
	interned  interned
	shapes    int
	kept      map[Value]struct{}
	sites     []*Site // that have had cases
	collector
}

// NewHeap returns an empty heap.
func NewHeap() *Heap {
	return &Heap{Owner: LoadOwner, EmptyShape: &Shape{}, interned: interned{seed: maphash.MakeSeed()}, kept: map[Value]struct{}{}}
}

// Room returns the bytes of all the objects, free or not. A collection takes time in proportion.
func (h *Heap) Room() int {
	return slabObjects * (len(h.tables)*TableBytes + len(h.functions.slabs)*functionBytes + len(h.strings.slabs)*stringBytes)
}

// Keep saves a value from the collector for good, and returns it.
func (h *Heap) Keep(v Value) Value {
	if !v.IsNumber() {
		h.kept[v] = struct{}{}
	}
	return v
}

func (h *Heap) grew(header *Header, bytes int) {
	if bytes > 0 {
		header.Owner = h.Owner
		h.Allocated += bytes
	}
}

// PrepareTable makes sure that there is a free table, with room for some items and fields.
func (h *Heap) PrepareTable(items, fields int) {
	if h.FreeTables == nil {
		h.addTables()
	}
	if t := h.FreeTables; cap(t.Items) <= items || cap(t.Fields) < fields {
		h.Reserve(t, items, fields)
		t.Owner = 0
	}
}

func (h *Heap) addTables() {
	slab := new([slabObjects]Table)
	for i := slabObjects - 1; i >= 0; i-- {
		slab[i].id = uint32(len(h.tables)*slabObjects + i)
		h.freeTable(&slab[i])
	}
	h.tables = append(h.tables, slab)
}

// NewTable returns an empty table, with room for some items and fields.
func (h *Heap) NewTable(items, fields int) *Table {
	h.PrepareTable(items, fields)
	t := h.FreeTables
	h.FreeTables = t.Meta
	t.Meta = nil
	h.grew(&t.Header, TableBytes)
	return t
}

// TableByID returns the table that has an id. Any other number gives some table too, and never a panic.
func (h *Heap) TableByID(id float64) *Table {
	place := uint(int32(id))
	if slab := place / slabObjects; slab < uint(len(h.tables)) {
		return &h.tables[slab][place%slabObjects]
	}
	return &h.tables[0][0]
}

// NewClosure returns a function whose cells are still to be appended.
func (h *Heap) NewClosure(proto *Proto) *Function {
	f := h.functions.take()
	f.Proto = proto
	h.grew(&f.Header, functionBytes+cellBytes*int(proto.Source.NumUpvalues))
	return f
}

// NewHost returns a function that is written in Go.
func (h *Heap) NewHost(host *Host) *Function {
	f := h.functions.take()
	f.Host = host
	h.grew(&f.Header, functionBytes+host.Bytes)
	return f
}

// NewUserData returns a value for one of gopher-lua's.
func (h *Heap) NewUserData(data *lua.LUserData) Value {
	u := h.userData.take()
	u.Lua = data
	h.grew(&u.Header, functionBytes)
	return tagged(UserDataTag, unsafe.Pointer(u))
}
