// Package page writes the answer of a design as one HTML file, which needs no
// server or network. The words and the matrices are plain HTML; a script steps
// the plant's own circuit for the live run.
package page

import (
	"cmp"
	"context"
	"crypto/sha256"
	"embed"
	"encoding/base64"
	"errors"
	"fmt"
	"html/template"
	"io"
	"regexp"
	"strings"

	"bcnc/analysis"
	"bcnc/cmd/internal/report"
	"bcnc/internal/emit/printer"
	"bcnc/internal/model/plant"
	"bcnc/internal/sealed"
)

// A Result is what a page shows.
type Result struct {
	Title  string // "" names the model
	Plant  *plant.Plant
	Design *analysis.Design // a yes must have its Controller

	// Reasons and Advice are as a [report.Outcome] gives them.
	Reasons []string
	Advice  []report.Advice
}

// A view is all that the template reads.
type view struct {
	Title, Source string
	Counts        []string
	Yes           bool
	Verdict       string

	Lead  []printer.Clause // the promise, or the reasons for a no
	Terms []printer.Clause

	Rules, Region listing
	Blamed        []blamed
	Advice        []report.Advice

	Influence *influence
	Player    *player

	Style  template.CSS
	Script template.JS
	Policy string
}

//go:embed assets
var assets embed.FS

// Write writes the page of r.
func Write(ctx context.Context, w io.Writer, r Result) (err error) {
	v := view{
		Title: printer.Printable(cmp.Or(r.Title, r.Plant.Source)), Source: printer.Printable(r.Plant.Source),
		Counts: counts(r.Plant), Yes: r.Design.Decouplable, Verdict: report.Headline(r.Plant, r.Design.Decouplable), Advice: r.Advice,
	}
	if v.Influence, err = newInfluence(ctx, r.Plant); err != nil {
		return err
	}
	v.giveReasons(r)
	switch {
	case !v.Yes:
		err = v.tellNo(ctx, r)
	case r.Design.Controller == nil:
		err = errors.New("a page needs the controller")
	default:
		err = v.tellYes(ctx, sealed.Open(r.Design.Controller))
	}
	if err != nil {
		return err
	}

	style, script := asset("page.css"), pageScript()
	v.Style, v.Script = template.CSS(style), template.JS(script)
	// The browser itself then refuses every request, and any code but this.
	v.Policy = fmt.Sprintf("default-src 'none'; img-src data:; style-src '%s'; script-src '%s'", digest(style), digest(script))
	layout, err := template.New("page").Parse(asset("page.html.tmpl"))
	if err != nil {
		return err
	}
	return layout.Execute(w, v)
}

func pageScript() string { return bundle("model.js", "wave.js", "table.js", "player.js", "main.js") }

// ScriptDigest returns the source that a content security policy needs to allow the script of every page.
func ScriptDigest() string { return digest(pageScript()) }

// asset returns an embedded file, with the line ends that a browser would hash.
func asset(name string) string {
	text, err := assets.ReadFile("assets/" + name)
	if err != nil {
		panic(err) // the names are constants
	}
	return strings.ReplaceAll(string(text), "\r", "")
}

// bundle joins JavaScript modules into one, since a page in a file cannot import.
// Each module must follow those that it imports, on one line each.
func bundle(modules ...string) string {
	var script strings.Builder
	linkage := regexp.MustCompile(`(?m)^(import .*\n|export )`)
	for _, name := range modules {
		script.WriteString(linkage.ReplaceAllString(asset(name), ""))
	}
	return script.String()
}

func digest(text string) string {
	sum := sha256.Sum256([]byte(text))
	return "sha256-" + base64.StdEncoding.EncodeToString(sum[:])
}
