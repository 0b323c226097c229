//go:build js && wasm

// Command wasm is the compiler as the playground's worker runs it. It gives the
// worker one function, which web/src/worker.js describes.
package main

import (
	"encoding/json"
	"runtime"
	"sync"
	"syscall/js"
	"time"

	"bcnc/cmd/playground/internal/session"
)

// progressEvery keeps a search that reports often from flooding the page.
const progressEvery = 100 * time.Millisecond

func main() {
	var s session.Session
	js.Global().Set("bcncAnswer", js.FuncOf(func(_ js.Value, args []js.Value) any {
		go answer(&s, args[0].String(), args[1], args[2], args[3]) // a callback must not block
		return nil
	}))
	select {}
}

func answer(s *session.Session, question string, model, onProgress, onReply js.Value) {
	request := session.Request{Model: make([]byte, model.Length())}
	js.CopyBytesToGo(request.Model, model)
	if err := json.Unmarshal([]byte(question), &request); err != nil {
		panic(err) // the page wrote it
	}
	var mu sync.Mutex
	var shown string
	var shownAt time.Time
	reply, err := json.Marshal(s.Answer(request, func(stage string, done float64) {
		runtime.Gosched() // nothing preempts a goroutine here, and the timer of --timeout must get its turn
		mu.Lock()
		defer mu.Unlock()
		if stage != shown || time.Since(shownAt) > progressEvery {
			shown, shownAt = stage, time.Now()
			onProgress.Invoke(stage, done)
		}
	}))
	if err != nil {
		panic(err) // a reply holds only text and numbers
	}
	onReply.Invoke(string(reply))
}
