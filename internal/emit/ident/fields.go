package ident

import (
	"regexp"
	"slices"
	"strings"
	"sync"
)

// This file names struct fields and locals, which stand bare, with no prefix to protect them.

// cWords are the keywords of C and C++, and what the standard headers and common compilers define.
const cWords = `alignas alignof and and_eq asm auto bitand bitor bool break case catch char class co_await co_return co_yield
	compl complex concept const const_cast consteval constexpr constinit continue decltype default delete do double dynamic_cast
	else enum explicit export extern false float for friend goto if imaginary inline int long mutable namespace new noexcept
	noreturn not not_eq nullptr operator or or_eq private protected public register reinterpret_cast requires restrict return short
	signed sizeof static static_assert static_cast struct switch template this thread_local throw true try typedef typeid typename
	typeof typeof_unqual union unsigned using virtual void volatile while xor xor_eq
	errno linux unix i386 stdin stdout stderr interface near far small NULL EOF NAN INFINITY I BUFSIZ TRUE FALSE DEBUG NDEBUG
	ERROR IN OUT OK EDOM ERANGE EXIT_SUCCESS EXIT_FAILURE AVR ARDUINO F_CPU PROGMEM
	HIGH LOW INPUT OUTPUT INPUT_PULLUP PI HALF_PI TWO_PI EULER SERIAL DISPLAY LSBFIRST MSBFIRST CHANGE FALLING RISING DEFAULT
	EXTERNAL INTERNAL LED_BUILTIN BIN OCT DEC HEX SET RESET ENABLE DISABLE SUCCESS
	SP SPL SPH SREG XL XH YL YH ZL ZH ADC ADCL ADCH ADCW ADEN ADSC ADIE ADIF ACD ACO ACI ACIE ACIC SE SPE SPIE SPIF MSTR CPOL CPHA
	PUD TSM BODS PRR RAMEND RAMSTART FLASHEND`

// cPatterns covers the families of such names: types, limits, Arduino's binary constants,
// and the ports and timers of AVR.
var cPatterns = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^(\w+_t|(U?INT\w*|SIZE|RAND|U?LONG|[SU]?CHAR|U?SHRT)_(MIN|MAX)|M_(PI|E)|B[01]{1,8}|` +
		`P[A-L][0-7]|(PORT|PIN|DDR|DD)[A-L][0-7]?|(PC)?INT\d+|ADC\d+D?|MUX\d|SM\d|CS\d\d|(TCCR|TCNT|OCR|ICR|TIMSK|TIFR|TOV|UDR|UCSR|UBRR)\d\w?)$`)
})

// IsPlain reports whether a name is capitals, digits and single underscores, as macros are.
func IsPlain(name string) bool {
	return name != "" && isLetter(rune(name[0])) && Bare(name) == name && strings.ToUpper(name) == name
}

// Bare returns name as an identifier with no underscore at an end or beside another. C and
// C++ reserve many such names.
func Bare(name string) string {
	if name = spell(name); strings.Trim(name, "_") == name && !strings.Contains(name, "__") {
		return name
	}
	return strings.Join(strings.FieldsFunc(name, func(r rune) bool { return r == '_' }), "_")
}

// starting returns Bare(name), with a letter in front if it has none there.
func starting(name, letter string) string {
	if name = Bare(name); name == "" || !isLetter(rune(name[0])) {
		return letter + name
	}
	return name
}

// CNames returns a distinct field or local of C and C++ for each name, and none of those
// in reserved. A header with the given prefix may stand beside them.
func CNames(names []string, prefix string, reserved ...string) []string {
	reserved = slices.Concat(reserved, strings.Fields(cWords))
	for _, own := range strings.Fields("sensors references inputs memory status init step expected") {
		reserved = append(reserved, prefix+"_"+own)
	}
	macro := strings.ToUpper(prefix) + "_"
	return Distinct(names, func(name string) string {
		name = starting(name, "x")
		if strings.HasPrefix(name, macro) && IsPlain(name) || strings.HasPrefix(strings.ToLower(name), "bcnc_") {
			return "x" + name // a number at its end would not set it apart from the header's own
		} else if cPatterns().MatchString(name) {
			return name + "_2"
		}
		return name
	}, reserved...)
}

// GoFields returns a distinct exported field for each name, and none of those in reserved.
func GoFields(names []string, reserved ...string) []string {
	return Distinct(names, func(name string) string {
		name = starting(name, "X")
		return strings.ToUpper(name[:1]) + name[1:]
	}, reserved...)
}

// GoLocals returns a distinct local for each name, and none of those in reserved.
func GoLocals(names []string, reserved ...string) []string {
	reserved = slices.Concat(reserved, strings.Fields(goKeywords), strings.Fields("true false bool int int8 int16 int32 int64 uint8 uint16 uint32"))
	return Distinct(names, func(name string) string {
		if name = starting(name, "x"); strings.HasPrefix(name, "bcnc_") {
			return "x" + name
		}
		return name
	}, reserved...)
}
