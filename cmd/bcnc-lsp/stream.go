package main

import (
	"bufio"
	"context"
	"io"
	"strconv"
	"strings"

	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
)

// A tolerantStream answers a malformed message with an error and reads on, where
// the library's own stream would end the connection.
type tolerantStream struct {
	jsonrpc2.Stream // for writing
	in              *bufio.Reader
}

func newStream(conn io.ReadWriteCloser) tolerantStream {
	return tolerantStream{jsonrpc2.NewStream(conn), bufio.NewReader(conn)}
}

func (s tolerantStream) Read(ctx context.Context) (jsonrpc2.Message, int64, error) {
	for {
		length, err := s.header()
		if err != nil {
			return nil, 0, err
		}
		body, err := io.ReadAll(io.LimitReader(s.in, length))
		if err != nil {
			return nil, 0, err
		}
		if message, err := jsonrpc2.DecodeMessage(body); err == nil {
			return message, length, nil
		}
		if _, err := s.Write(ctx, jsonrpc2.NewResponse(jsonrpc2.ID{}, nil, jsonrpc2.ErrParse)); err != nil {
			return nil, 0, err
		}
	}
}

// header returns the length of the next message. It finds the header even after the
// remains of a message whose length was wrong.
func (s tolerantStream) header() (length int64, err error) {
	const field = "content-length:"
	for {
		line, err := s.in.ReadString('\n')
		if err != nil {
			return 0, err
		}
		if line = strings.ToLower(strings.TrimSpace(line)); line == "" && length > 0 {
			return length, nil
		}
		if at := strings.LastIndex(line, field); at >= 0 {
			if length, err = strconv.ParseInt(strings.TrimSpace(line[at+len(field):]), 10, 32); err != nil {
				length = 0
			}
		}
	}
}

// A codec gives a connection the protocol's JSON, which knows its union types.
type codec struct{}

func (codec) Marshal(v any) ([]byte, error)      { return protocol.Marshal(v) }
func (codec) Unmarshal(data []byte, v any) error { return protocol.Unmarshal(data, v) }
