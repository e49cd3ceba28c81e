package syntax

// A Function is what a Call applies.
type Function int

// The functions of numbers. None takes a series.
const (
	Factorial       Function = iota // n! for n ≥ 0
	DoubleFactorial                 // n!! for n ≥ -1, with (-1)!! = 1
	// Binomial is n(n-1)···(n-k+1)/k! for any rational n and an integer k ≥ 0. It
	// is 0 for k < 0 ≤ n, and an error where both are negative.
	Binomial
	Floor
	Ceiling
	Abs
	Min // of two or more, as are the next three
	Max
	GCD
	LCM
	Fibonacci // for any integer
	Lucas     // for any integer
	Pell      // 0, 1, 2, 5, 12, ...
	Catalan
	Bell
	Motzkin
	Derangements
	Partitions
	Superfactorial // 1!·2!···n!
	Zigzag         // 1, 1, 1, 2, 5, 16, ...
	Stirling1      // signed
	Stirling2

	// The functions of a series follow, and occur only in a generating function.
	// sqrt(f) is read as f^(1/2), and cot(f) as 1/tan(f).
	Exp
	Log
	Sin
	Cos
	Tan
	Sec
	Sinh
	Cosh
	Tanh
	Sech
	Arcsin
	Arctan
	Arcsinh
	Arctanh
)

// TakesSeries reports whether the function is one of a power series.
func (f Function) TakesSeries() bool { return f >= Exp }

func (f Function) String() string { return functions[f].name }

// many is the number of arguments of a function that takes two or more.
const many = -1

var functions = [...]struct {
	name      string
	arguments int
}{
	Factorial:       {"factorial", 1},
	DoubleFactorial: {"double factorial", 1},
	Binomial:        {"binomial", 2},
	Floor:           {"floor", 1},
	Ceiling:         {"ceiling", 1},
	Abs:             {"abs", 1},
	Min:             {"min", many},
	Max:             {"max", many},
	GCD:             {"gcd", many},
	LCM:             {"lcm", many},
	Fibonacci:       {"Fibonacci", 1},
	Lucas:           {"Lucas", 1},
	Pell:            {"Pell", 1},
	Catalan:         {"Catalan", 1},
	Bell:            {"Bell", 1},
	Motzkin:         {"Motzkin", 1},
	Derangements:    {"derangements", 1},
	Partitions:      {"partitions", 1},
	Superfactorial:  {"superfactorial", 1},
	Zigzag:          {"zigzag", 1},
	Stirling1:       {"Stirling1", 2},
	Stirling2:       {"Stirling2", 2},
	Exp:             {"exp", 1},
	Log:             {"log", 1},
	Sin:             {"sin", 1},
	Cos:             {"cos", 1},
	Tan:             {"tan", 1},
	Sec:             {"sec", 1},
	Sinh:            {"sinh", 1},
	Cosh:            {"cosh", 1},
	Tanh:            {"tanh", 1},
	Sech:            {"sech", 1},
	Arcsin:          {"arcsin", 1},
	Arctan:          {"arctan", 1},
	Arcsinh:         {"arcsinh", 1},
	Arctanh:         {"arctanh", 1},
}
