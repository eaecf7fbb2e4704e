package object

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	lua "github.com/yuin/gopher-lua"
)

func noRoots(func(Value)) {}

// gopher-lua's tables are the reference for what a table holds, its length and the order of its keys.
func TestTablesMatchTheReference(t *testing.T) {
	h := NewHeap()
	for seed := range uint64(200) {
		random := rand.New(rand.NewPCG(seed, 3))
		ours, theirs := h.NewTable(0, 0), &lua.LTable{}
		for range random.IntN(150) {
			n := []float64{float64(random.IntN(20) - 3), float64(random.IntN(5)) + 0.5, 1e9}[random.IntN(3)]
			key, theirKey := Number(n), lua.LValue(lua.LNumber(n))
			if random.IntN(2) == 0 {
				text := fmt.Sprint("k", random.IntN(50))
				key, theirKey = h.NewString(text), lua.LString(text)
			}
			v, theirValue := Whole(int(seed)), lua.LValue(lua.LNumber(seed))
			if random.IntN(3) == 0 {
				v, theirValue = Nil, lua.LNil
			}
			h.Set(ours, key, v)
			theirs.RawSet(theirKey, theirValue)
			if ours.Get(key) != v || ours.Len() != theirs.Len() {
				t.Fatalf("seed %d: at %v, the length is %d and not %d, or the value is lost", seed, theirKey, ours.Len(), theirs.Len())
			}
		}
		if got, want := keysOf(ours), referenceKeys(theirs); got != want {
			t.Fatalf("seed %d:\n got %s\nwant %s", seed, got, want)
		}
		h.Collect(noRoots)
	}
}

func keysOf(t *Table) (text string) {
	for key := Nil; ; {
		position, _ := t.After(key)
		key, _, _, _ = t.Next(position)
		switch {
		case key == Nil:
			return text
		case key.IsNumber():
			text += lua.LNumber(key.Number()).String() + " "
		default:
			text += key.Str().Text + " "
		}
	}
}

func referenceKeys(t *lua.LTable) (text string) {
	for key, _ := t.Next(lua.LNil); key != lua.LNil; key, _ = t.Next(key) {
		text += key.String() + " "
	}
	return text
}

func TestNoFloatPassesForAnotherType(t *testing.T) {
	for _, bits := range []Value{TableTag | 8, FunctionTag | 8, StringTag, RecordTag, Nil, True, 0xfff1_0000_0000_0008} {
		if v := Number(math.Float64frombits(uint64(bits))); v.Type() != "number" || !Result(v.Number()+1).IsNumber() {
			t.Errorf("%x is %s", bits, v.Type())
		}
	}
}

func TestCollectionKeepsWhatCanBeReached(t *testing.T) {
	h := NewHeap()
	h.Owner = LoadOwner + 1
	root, key, meta, lost := h.NewTable(0, 0), h.NewTable(0, 0), h.NewTable(0, 0), h.NewTable(0, 0)
	text, lostText := h.NewString("kept"), h.NewString("lost")
	h.Set(root, key.Value(), text)
	h.Set(lost, Whole(1), lost.Value())
	key.SetMeta(meta)
	owned := h.Collect(func(mark func(Value)) { mark(root.Value()) })
	for v, freed := range map[Value]bool{root.Value(): false, key.Value(): false, meta.Value(): false, text: false, lost.Value(): true, lostText: true} {
		if v.Freed() != freed {
			t.Errorf("a %s is freed: %v", v.Type(), !freed)
		}
	}
	if h.NewString("kept") != text || owned[LoadOwner] != 0 || owned[h.Owner] < 3*int64(TableBytes) {
		t.Errorf("the string is another, or the owners have %v", owned)
	}
}

func TestEveryWatchOfATableIsTold(t *testing.T) {
	h := NewHeap()
	root, row := h.NewTable(0, 0), h.NewTable(0, 0)
	root.Volatile = false
	first, second, apart := &Watch{}, &Watch{Root: root}, &Watch{}
	first.Add(row)
	second.Add(row)
	apart.Add(root)
	h.SetItem(row, 1, True)
	if !first.Changed || !second.Changed || apart.Changed || !root.Volatile {
		t.Error(first.Changed, second.Changed, apart.Changed, root.Volatile)
	}
}

func TestADroppedWatchTellsThoseThatReliedOnIt(t *testing.T) {
	h := NewHeap()
	shared, first, second := h.NewTable(0, 0), &Watch{}, &Watch{}
	first.Add(shared)
	second.Add(shared)
	first.Drop()
	h.SetItem(shared, 1, True)
	if !second.Changed {
		t.Error("the write went unseen")
	}
}

// A plain slice is the reference for a list with gaps.
func TestListsWithGapsKeepTheirItems(t *testing.T) {
	h := NewHeap()
	for seed := range uint64(300) {
		random := rand.New(rand.NewPCG(seed, 4))
		ours, want := h.NewTable(0, 0), make([]Value, 200)
		setNil(want)
		for step := range 60 {
			index, within := 1+random.IntN(2+int(seed%100)), 1+random.IntN(max(ours.Len(), 1))
			switch choice := random.IntN(6); {
			case choice < 2 || ours.Len() == 0:
				h.SetItem(ours, index, Whole(step))
				want[index] = Whole(step)
			case choice == 2:
				h.Insert(ours, within, True)
				want = slices.Insert(want, within, True)
			case choice == 3:
				h.Remove(ours, within)
				want = slices.Delete(want, within, within+1)
			default:
				want[ours.Len()] = Nil
				h.SetItem(ours, ours.Len(), Nil)
			}
			length := 0
			for key, v := range want {
				if v != Nil {
					length = key
				}
			}
			if !slices.Equal(ours.Items, want[:length+1]) {
				t.Fatalf("seed %d, step %d:\n got %v\nwant %v", seed, step, ours.Items, want[:length+1])
			}
		}
		h.Collect(noRoots)
	}
}
