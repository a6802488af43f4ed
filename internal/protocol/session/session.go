// Package session holds the engine's side of the conversation with a policy, a line of JSON at a time.
// docs/policy-protocol.md is its specification.
package session

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/lastmile/lastmile/internal/protocol/wire"
	"github.com/lastmile/lastmile/policy"
)

// Protocol is the version that this program speaks. New keys and new requests do not change it.
const Protocol = 1

// maxLine keeps a policy that prints without end from using up the memory.
const maxLine = 64 << 20

// ErrClosed means that the other side has gone.
var ErrClosed = errors.New("it closed its standard streams")

// A Raised is an error that the policy has reported.
type Raised struct{ Message, Traceback string }

func (r *Raised) Error() string { return r.Message }

// A Session is a conversation with one process, which may play many units. It is a [policy.Replanner].
type Session struct {
	// Spent, if set, is sent with each observation.
	Spent func() float64

	in     *bufio.Scanner
	out    io.Writer
	buffer []byte

	codec   wire.Codec
	replans bool
	day     int // whose scenario has been sent
}

// New returns a session that reads the policy's messages from in, and writes to out.
func New(in io.Reader, out io.Writer) *Session {
	lines := bufio.NewScanner(in)
	lines.Buffer(make([]byte, 64<<10), maxLine)
	return &Session{in: lines, out: out}
}

// Greet agrees on the protocol, and returns the files that the policy says it is made of.
func (s *Session) Greet() (sources []string, err error) {
	if err := s.Send("hello", struct{ Protocol int }{Protocol}); err != nil {
		return nil, err
	}
	var hello struct {
		Protocol int
		Sources  []string
	}
	err = s.Await("hello", &hello)
	if hello.Protocol != Protocol && (err == nil || hello.Protocol != 0) {
		return nil, fmt.Errorf("it speaks protocol %d, and this version of lastmile speaks %d",
			hello.Protocol, Protocol)
	}
	return hello.Sources, err
}

// Start has the policy forget all, and begin a unit of work with the given parameters.
func (s *Session) Start(params map[string]any) error {
	s.codec = wire.Codec{}
	s.day = 0
	if err := s.Send("start", struct{ Params map[string]any }{params}); err != nil {
		return err
	}
	var ready struct{ Replans bool }
	err := s.Await("ready", &ready)
	s.replans = ready.Replans
	return err
}

// Decide asks for the trips to commit.
func (s *Session) Decide(ctx context.Context, obs *policy.Observation) ([]policy.Trip, error) {
	var commit struct{ Trips []policy.Trip }
	err := s.ask(ctx, "decide", obs, "commit", &commit)
	return commit.Trips, err
}

// Replan asks for revisions, if the policy has said that it makes any.
func (s *Session) Replan(ctx context.Context, obs *policy.Observation) ([]policy.Revision, error) {
	if !s.replans {
		return nil, nil
	}
	var revise struct{ Revisions []policy.Revision }
	err := s.ask(ctx, "replan", obs, "revise", &revise)
	return revise.Revisions, err
}

// ask sends an observation, and serves the policy's requests until it answers.
func (s *Session) ask(ctx context.Context, question string, obs *policy.Observation, answer string, into any) error {
	if err := s.sendObservation(question, *obs); err != nil {
		return err
	}
	for {
		m, err := s.receive()
		if err != nil {
			return err
		}
		request := requests[m.Type]
		if request == nil {
			return s.accept(m, answer, into)
		}
		if err := s.serve(ctx, obs, m, request); err != nil {
			return err
		}
	}
}

func (s *Session) sendObservation(question string, obs policy.Observation) error {
	if obs.Day == s.day {
		obs.Scenario = nil
	}
	s.day = obs.Day
	message := struct {
		Observation policy.Observation
		Spent       *float64
	}{Observation: obs}
	if s.Spent != nil {
		message.Spent = new(s.Spent())
	}
	return s.Send(question, message, "ahead") // it would be most of the message, and few policies read it
}

// Send writes a message with the fields of a struct, less the given keys.
func (s *Session) Send(kind string, fields any, without ...string) error {
	s.buffer = s.codec.AppendMessage(s.buffer[:0], kind, fields, without...)
	if _, err := s.out.Write(s.buffer); err == nil {
		return nil
	}
	// What it wrote before it went says more than the broken pipe does.
	if _, err := s.receive(); err != nil {
		return err
	}
	return ErrClosed
}

// Await reads a message, which must be of the given type, into a struct.
func (s *Session) Await(kind string, into any) error {
	m, err := s.receive()
	if err != nil {
		return err
	}
	return s.accept(m, kind, into)
}

func (s *Session) accept(m wire.Message, kind string, into any) error {
	if m.Type != kind {
		return fmt.Errorf("it sent a message of the type %.60q, where %q was due", m.Type, kind)
	}
	return s.codec.Decode(m, into)
}

// receive returns the next message. One of the type "error" becomes a [Raised].
func (s *Session) receive() (wire.Message, error) {
	for s.in.Scan() {
		line := bytes.TrimSpace(s.in.Bytes())
		if len(line) == 0 {
			continue
		}
		m, ok := wire.Parse(line)
		if !ok {
			return m, fmt.Errorf("it printed %.80q, which is not a JSON object with a type; "+
				"standard output is for the protocol, so print anything else to standard error", line)
		}
		if m.Type != "error" {
			return m, nil
		}
		raised := &Raised{Message: "it reported an error"}
		if err := s.codec.Decode(m, raised); err != nil {
			return m, err
		}
		return m, raised
	}
	if errors.Is(s.in.Err(), bufio.ErrTooLong) {
		return wire.Message{}, fmt.Errorf("it printed a line of more than %d MB", maxLine>>20)
	}
	return wire.Message{}, ErrClosed
}
