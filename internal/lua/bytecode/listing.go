package bytecode

import (
	"fmt"
	"strings"
)

var opNames = strings.Fields(`Move GetUpvalue SetUpvalue GetGlobal SetGlobal GetField SetField GetIndex SetIndex NewTable SetList
	Closure Close VarArg Add Sub Mul Div Mod Pow Negate Not Length Call Return
	Jump JumpIfTrue JumpIfEqual JumpIfLess JumpIfAtMost ForPrepare ForLoop`)

func (op Op) String() string { return opNames[op] }

// String lists the function, an instruction to a line: "3 Add r0 r0 1".
func (f *Function) String() string {
	var text strings.Builder
	for at := range f.Code {
		in := &f.Code[at]
		fmt.Fprint(&text, at, " ", in.Op)
		if in.Op >= JumpIfTrue && in.Op <= JumpIfAtMost {
			fmt.Fprint(&text, " ", in.When)
		} else if in.Op != Jump && in.Op != SetUpvalue && in.Op != SetGlobal {
			fmt.Fprint(&text, " r", in.A)
		}
		for _, o := range in.operands() {
			if *o >= 0 {
				fmt.Fprint(&text, " r", *o)
			} else {
				fmt.Fprint(&text, " ", f.Constants[^*o])
			}
		}
		if in.Jumps() {
			fmt.Fprint(&text, " to ", in.Target)
		}
		text.WriteByte('\n')
	}
	return text.String()
}
