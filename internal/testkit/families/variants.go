package families

import (
	"regexp"
	"strings"
)

// Varied names the plants that follow their references from nearly every state.
var Varied = []string{"ring-128", "chain-128-needle", "multiplier-32-needle"}

// Variants returns each of Varied with each small change that Vary makes.
func Variants() (all []Plant) {
	for _, name := range Varied {
		all = append(all, Vary(Must(name))...)
	}
	return all
}

// Vary returns p, on its region, with an initial condition, with an external in the rule of
// its first output, and under each slow promise. Their answers are not known.
func Vary(p Plant) []Plant {
	state := regexp.MustCompile(`(?m)^Y1 = (\w+)$`).FindStringSubmatch(p.Text)[1]
	variant := func(change, text string, flags ...string) Plant {
		return Plant{Name: p.Name + " " + change, Text: text, Flags: append([]string{"--region"}, flags...), Channels: p.Channels}
	}
	return []Plant{
		variant("initial", p.Text+"initial "+state+"\n"),
		variant("external", strings.Replace(p.Text, "\n"+state+"' = ", "\n"+state+"' = E ^ ", 1)+"external E\n"),
		variant("settle", p.Text, "--settle"),
		variant("steady-state", p.Text, "--steady-state"),
	}
}
