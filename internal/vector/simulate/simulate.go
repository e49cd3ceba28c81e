// Package simulate runs the generated AVX-512 assembly on a processor that lacks it, by
// interpreting its text. It is for tests, which choose it with the build tag simulate512.
//
// It knows only the instructions that the generator emits, and refuses any other. Memory
// is the program's own, so guard pages catch a stray access as they would on hardware.
package simulate

import (
	"encoding/binary"
	"fmt"
	"reflect"
	"regexp"
	"runtime"
	"strconv"
	"strings"
	"unsafe"
)

// A Program is the text of some routines, and their constants.
type Program struct {
	routines  map[string][]string
	constants map[string]*register
}

var (
	routineLine  = regexp.MustCompile(`^TEXT ·(\w+)`)
	constantLine = regexp.MustCompile(`^DATA (\w+)<>\+(\d+)\(SB\)/(\d), \$(\w+)`)
)

// Parse reads a file of Go assembly.
func Parse(assembly string) *Program {
	p := &Program{routines: map[string][]string{}, constants: map[string]*register{}}
	name := ""
	for line := range strings.Lines(assembly) {
		line, _, _ = strings.Cut(line, "//")
		line = strings.TrimSpace(line)
		if match := routineLine.FindStringSubmatch(line); match != nil {
			name = match[1]
		} else if match := constantLine.FindStringSubmatch(line); match != nil {
			if p.constants[match[1]] == nil {
				p.constants[match[1]] = new(register)
			}
			value := binary.LittleEndian.AppendUint64(nil, number(match[4]))
			copy(p.constants[match[1]][number(match[2]):], value[:number(match[3])])
		} else if line != "" && !strings.HasPrefix(line, "GLOBL") {
			p.routines[name] = append(p.routines[name], line)
		}
	}
	return p
}

// number reads a signed or an unsigned integer, in two's complement. The empty text is 0.
func number(text string) uint64 {
	if value, err := strconv.ParseInt(text, 0, 64); err == nil || text == "" {
		return uint64(value)
	}
	value, err := strconv.ParseUint(text, 0, 64)
	if err != nil {
		panic(err)
	}
	return value
}

// Replace makes a function variable interpret its routine, if that has a name with the suffix.
func (p *Program) Replace(function reflect.Value, suffix string) {
	name := runtime.FuncForPC(function.Pointer()).Name()
	name = name[strings.LastIndex(name, ".")+1:]
	if !strings.HasSuffix(name, suffix) {
		return
	}
	steps, signature := p.compile(name), function.Type()
	function.Set(reflect.MakeFunc(signature, func(arguments []reflect.Value) (results []reflect.Value) {
		m := new(machine)
		m.general[generalNumber("SP")] = uint64(uintptr(unsafe.Pointer(&m.stack)))
		end := m.setArguments(arguments)
		for m.next < len(steps) {
			m.next++
			steps[m.next-1](m)
		}
		runtime.KeepAlive(arguments)
		if signature.NumOut() == 1 {
			results = append(results, reflect.ValueOf(uint32(m.frame[end])))
		}
		return results
	}))
}

// A machine is the state of one call.
type machine struct {
	general [len(generalNames)]uint64
	vectors [32]register
	masks   [8]uint64
	frame   [16]uint64 // the arguments, and then the result
	stack   register   // No routine keeps more than one vector there.
	// left and right stand for the flags: they are what was last compared.
	left, right uint64
	next        int // step
	work        work
}

// setArguments lays them out a word each, or three for a slice, and returns how many words that is.
func (m *machine) setArguments(arguments []reflect.Value) int {
	words := m.frame[:0]
	for _, argument := range arguments {
		switch argument.Kind() {
		case reflect.Pointer:
			words = append(words, uint64(argument.Pointer()))
		case reflect.Slice:
			words = append(words, uint64(argument.Pointer()), uint64(argument.Len()), uint64(argument.Cap()))
		case reflect.Int:
			words = append(words, uint64(argument.Int()))
		default:
			words = append(words, argument.Uint())
		}
	}
	return len(words)
}

// compile turns each line of a routine into a step.
func (p *Program) compile(name string) (steps []step) {
	lines := p.routines[name]
	if len(lines) == 0 {
		panic("there is no routine " + name)
	}
	labels := map[string]int{}
	for i, line := range lines {
		labels[strings.TrimSuffix(line, ":")] = i
	}
	for _, line := range lines {
		mnemonic, rest, _ := strings.Cut(line, " ")
		rest = strings.ReplaceAll(rest, " ", "")
		switch isTaken, isJump := jumps[mnemonic]; {
		case isJump:
			target := labels[rest]
			steps = append(steps, func(m *machine) {
				if isTaken(m.left, m.right) {
					m.next = target
				}
			})
		case mnemonic == "RET":
			steps = append(steps, func(m *machine) { m.next = len(lines) })
		case rest == "": // A label or VZEROUPPER changes nothing that matters here.
			steps = append(steps, func(*machine) {})
		default:
			var operands []operand
			for text := range strings.SplitSeq(rest, ",") {
				operands = append(operands, p.operand(text))
			}
			steps = append(steps, instruction(mnemonic, operands))
		}
	}
	return steps
}

// An operand is some bytes: of a register, of memory, or of an immediate.
type operand struct {
	at func(m *machine) unsafe.Pointer
	// vectorBytes is the width that a vector register was named with, and otherwise 0.
	vectorBytes int
	// address is that of memory, without touching it.
	address func(m *machine) uint64
}

var (
	generalNames = [...]string{
		"AX", "BX", "CX", "DX", "SI", "DI", "BP", "SP", "R8", "R9", "R10", "R11", "R12", "R13", "R14", "R15",
	}
	vectorWidths = map[string]int{"X": 16, "Y": 32, "Z": 64}

	numberedRegister = regexp.MustCompile(`^([XYZK])(\d+)$`)
	argument         = regexp.MustCompile(`^\w+\+(\d+)\(FP\)$`)
	constant         = regexp.MustCompile(`^(\w+)<>\+0\(SB\)$`)
	memory           = regexp.MustCompile(`^(-?\d*)\((\w+)\)(?:\((\w+)\*(\d)\))?$`)
)

func generalNumber(name string) int {
	for i, known := range generalNames {
		if name == known {
			return i
		}
	}
	panic(fmt.Sprintf("the operand %s is not simulated", name))
}

func (p *Program) operand(text string) operand {
	if digits, ok := strings.CutPrefix(text, "$"); ok {
		value := number(digits)
		return operand{at: func(*machine) unsafe.Pointer { return unsafe.Pointer(&value) }}
	}
	if match := numberedRegister.FindStringSubmatch(text); match != nil {
		i := number(match[2])
		if match[1] == "K" {
			return operand{at: func(m *machine) unsafe.Pointer { return unsafe.Pointer(&m.masks[i]) }}
		}
		at := func(m *machine) unsafe.Pointer { return unsafe.Pointer(&m.vectors[i]) }
		return operand{at: at, vectorBytes: vectorWidths[match[1]]}
	}
	if match := argument.FindStringSubmatch(text); match != nil {
		i := number(match[1]) / wordBytes
		return operand{at: func(m *machine) unsafe.Pointer { return unsafe.Pointer(&m.frame[i]) }}
	}
	if match := constant.FindStringSubmatch(text); match != nil {
		value := p.constants[match[1]]
		return operand{at: func(*machine) unsafe.Pointer { return unsafe.Pointer(value) }}
	}
	if match := memory.FindStringSubmatch(text); match != nil {
		return memoryOperand(number(match[1]), match[2], match[3], number(match[4]))
	}
	i := generalNumber(text)
	return operand{at: func(m *machine) unsafe.Pointer { return unsafe.Pointer(&m.general[i]) }}
}

// memoryOperand addresses offset + base + index·scale. The scale is 0 where there is no index.
func memoryOperand(offset uint64, baseName, indexName string, scale uint64) operand {
	base, index := generalNumber(baseName), 0
	if scale != 0 {
		index = generalNumber(indexName)
	}
	address := func(m *machine) uint64 { return offset + m.general[base] + m.general[index]*scale }
	// The caller's arguments keep this memory alive.
	at := func(m *machine) unsafe.Pointer { return unsafe.Add(nil, address(m)) }
	return operand{at: at, address: address}
}
