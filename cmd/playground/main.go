// Command playground builds bcnc's playground as a folder of static files, and
// serves it on this machine alone. Run it in a clone, with npm installed:
//
//	go run ./cmd/playground
package main

import (
	"flag"
	"fmt"
	"net"
	"net/http"
	"os"
	"path/filepath"
	"strconv"
)

func main() {
	folder := flag.String("o", "", "the `folder` to build (default: dist/playground in the clone)")
	port := flag.Int("port", 8080, "the `port` to serve on; 0 takes any that is free")
	serve := flag.Bool("serve", true, "serve the folder once it is built")
	flag.Parse()
	if flag.NArg() > 0 {
		fmt.Fprintf(os.Stderr, "playground: surplus argument %q\n", flag.Arg(0))
		os.Exit(2)
	}
	if err := run(*folder, *serve, *port); err != nil {
		fmt.Fprintln(os.Stderr, "playground:", err)
		os.Exit(1)
	}
}

func run(folder string, serve bool, port int) error {
	root, err := findRoot()
	if err != nil {
		return err
	}
	if folder == "" {
		folder = filepath.Join(root, "dist", "playground")
	}
	var listener net.Listener
	if serve { // a port that is taken should not cost a whole build first
		if listener, err = net.Listen("tcp", net.JoinHostPort("127.0.0.1", strconv.Itoa(port))); err != nil {
			return fmt.Errorf("%w; choose another with -port", err)
		}
		defer listener.Close()
	}
	fmt.Printf("Building %s\n", folder)
	size, err := build(root, folder)
	if err != nil {
		return err
	}
	fmt.Printf("Built %.1f MB of static files.\n", float64(size)/1e6)
	if !serve {
		return nil
	}
	fmt.Printf("Open http://%s/ (Ctrl-C stops)\n", listener.Addr())
	return http.Serve(listener, http.FileServer(http.Dir(folder)))
}
