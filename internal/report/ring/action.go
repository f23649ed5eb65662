package ring

import (
	"cmp"
	"fmt"
	"slices"
)

// describe says what the mover did. It reads that off the two states and does not
// redo the algorithm, so that it also tells the truth about a faulty ring.
func (s *Step) describe(before Step) {
	in, out := s.Mover, (s.Mover+1)%len(s.Nodes)
	old, node := before.Nodes[in], s.Nodes[in]
	sent := s.Links[out].sentSince(before.Links[out])
	s.Changed = old != node || sent != ""
	if !s.Changed {
		s.Action = idle(node, s.Links[in])
		return
	}
	s.Action = act(old, node, before.Links[in].front(), sent)
	if link := &s.Links[out]; sent != "" && len(link.Messages) == 0 {
		link.Lost = slices.Concat(link.slots[link.head:], link.slots[:link.head])
		s.Action += fmt.Sprintf(": %s wraps, %d messages lost", link.Name, len(link.Lost))
	}
}

func act(old, node Node, front, sent string) string {
	switch {
	case node.phase == elected:
		return fmt.Sprintf("becomes leader on id2 = %s", node.id2)
	case old.phase == sendVID:
		return "sends vid = " + sent
	case old.phase == awaitID2:
		return "receives id2 = " + node.id2
	case old.phase == compare:
		return "sends id2 = " + sent
	case node.phase == decide:
		return "receives id3 = " + node.id3
	case old.phase == awaitID3:
		return fmt.Sprintf("receives id3 = %s, %s", cmp.Or(node.id3, front), outcome(node))
	case old.phase == decide:
		return outcome(node)
	case node.phase == passOn:
		return "takes " + front
	default:
		return "passes on " + sent
	}
}

func outcome(node Node) string {
	if node.Mode == Relay {
		return "becomes a relay"
	}
	return "survives with vid = " + node.VID
}

func idle(node Node, in Link) string {
	switch {
	case node.phase == elected:
		return "stays leader"
	case len(in.Messages) == 0 && slices.Contains([]phase{awaitID2, awaitID3, listen}, node.phase):
		return "waits for a message"
	default:
		return "waits for room to send"
	}
}

func (l Link) front() string {
	if len(l.Messages) == 0 {
		return ""
	}
	return l.Messages[0]
}

// sentSince returns the message that was put on the link in one step, or "".
func (l Link) sentSince(before Link) string {
	switch {
	case l.tail != before.tail:
		return l.slots[before.tail]
	case len(before.Messages) == 0:
		return l.front()
	default:
		return ""
	}
}
