package show

import (
	"encoding/json"
	"fmt"
	"slices"

	"bcnc/internal/model/plant"
)

// A Header opens every JSON result: embed it as the first field.
type Header struct {
	Inputs       []string `json:"inputs"`
	States       []string `json:"states"`
	Outputs      []string `json:"outputs"`
	Externals    []string `json:"externals,omitempty"`
	Disturbances []string `json:"disturbances,omitempty"`
	Random       []string `json:"random,omitempty"`
	Asynchronous bool     `json:"asynchronous,omitempty"`
	Held         []string `json:"held,omitempty"`
	Memory       []string `json:"memory,omitempty"`
	Ranges       ranges   `json:"ranges,omitempty"`
}

// NewHeader returns the header of every result about p.
func NewHeader(p *plant.Plant) Header {
	h := Header{
		Inputs: Variables(p, p.Inputs), States: Variables(p, p.States), Outputs: Variables(p, p.Outputs),
		Externals: Variables(p, p.Externals), Disturbances: Variables(p, p.DeclaredDisturbances()),
		Random: Variables(p, p.RandomNames()), Asynchronous: p.Async != nil,
		Held: plant.NamesOf(Owners(p, p.States, p.Held)), Memory: plant.NamesOf(Owners(p, p.States, p.Memory)),
	}
	if len(p.Integers) == 0 {
		return h
	}
	listed := map[string]bool{} // an output may also be a state
	for _, v := range p.Variables(slices.Concat(p.Inputs, p.States, p.Outputs, p.Externals, p.Disturbances[:p.NamedW()])) {
		if v.Integer && !listed[v.Name] {
			h.Ranges, listed[v.Name] = append(h.Ranges, v.Range), true
		}
	}
	return h
}

type ranges []plant.Range

func (all ranges) MarshalJSON() ([]byte, error) {
	return object(all, func(r plant.Range) (string, string) { return r.Name, fmt.Sprintf("[%d,%d]", r.Low, r.High) })
}

// MarshalJSON returns an object with a number for each name.
func (values Values) MarshalJSON() ([]byte, error) {
	return object(values, func(v Value) (string, string) { return v.Name, fmt.Sprint(v.Number) })
}

// object writes items as a JSON object in their own order, which a map would lose.
func object[T any](items []T, member func(T) (key, value string)) ([]byte, error) {
	text := []byte{'{'}
	for i, item := range items {
		if i > 0 {
			text = append(text, ',')
		}
		key, value := member(item)
		quoted, err := json.Marshal(key)
		if err != nil {
			return nil, err
		}
		text = append(append(append(text, quoted...), ':'), value...)
	}
	return append(text, '}'), nil
}
