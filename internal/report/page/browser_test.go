package page

import (
	"bufio"
	"encoding/json"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"testing"
	"time"
)

// browser drives a headless Chromium over a pair of pipes, by the DevTools protocol.
type browser struct {
	t        *testing.T
	commands *os.File
	replies  *bufio.Reader
	session  string
	lastID   int
	// events counts the notifications so far, by method.
	events map[string]int
}

type object = map[string]any

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func newBrowser(t *testing.T) *browser {
	t.Helper()
	program, err := exec.LookPath("chromium")
	if err != nil || runtime.GOOS == "windows" || testing.Short() {
		t.Skip("needs chromium, and pipes to it")
	}
	theirCommands, commands, err := os.Pipe()
	must(t, err)
	replies, theirReplies, err := os.Pipe()
	must(t, err)
	must(t, replies.SetReadDeadline(time.Now().Add(3*time.Minute)))
	profile, err := os.MkdirTemp("", "unroll-chromium") //nolint:usetesting // Chromium's helpers may still write here, which must not fail the test.
	must(t, err)
	args := []string{
		"--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
		"--disable-component-update", "--disable-sync", "--remote-debugging-pipe", "--user-data-dir=" + profile,
	}
	if os.Geteuid() == 0 {
		args = append(args, "--no-sandbox")
	}
	process := exec.CommandContext(t.Context(), program, append(args, "about:blank")...)
	process.ExtraFiles = []*os.File{theirCommands, theirReplies}
	// Chromium shuts down in good order once its pipe closes.
	process.Cancel, process.WaitDelay = commands.Close, 20*time.Second
	must(t, process.Start())
	must(t, theirCommands.Close())
	must(t, theirReplies.Close())
	t.Cleanup(func() {
		_ = process.Wait()
		_ = os.RemoveAll(profile)
	})
	return &browser{t: t, commands: commands, replies: bufio.NewReader(replies), events: map[string]int{}}
}

// open shows a page, from a local file, in a new tab.
func (b *browser) open(p Page) {
	path := filepath.Join(b.t.TempDir(), "page.html")
	file, err := os.Create(path)
	must(b.t, err)
	must(b.t, p.Write(file))
	must(b.t, file.Close())
	b.session = ""
	target := b.call("Target.createTarget", object{"url": "about:blank"})
	b.session, _ = b.call("Target.attachToTarget", object{"targetId": target["targetId"], "flatten": true})["sessionId"].(string)
	for _, domain := range []string{"Page", "Runtime", "Log", "Network"} {
		b.call(domain+".enable", nil)
	}
	b.call("Page.navigate", object{"url": (&url.URL{Scheme: "file", Path: path}).String()})
	b.evaluate(`new Promise((done) => document.readyState === "complete" ? done() : addEventListener("load", done))`)
}

func (b *browser) call(method string, params object) object {
	b.t.Helper()
	b.lastID++
	request, err := json.Marshal(struct {
		ID      int    `json:"id"`
		Session string `json:"sessionId,omitempty"`
		Method  string `json:"method"`
		Params  object `json:"params,omitempty"`
	}{b.lastID, b.session, method, params})
	must(b.t, err)
	_, err = b.commands.Write(append(request, 0))
	must(b.t, err)
	for {
		data, err := b.replies.ReadBytes(0)
		must(b.t, err)
		var reply struct {
			ID            int
			Method        string
			Result, Error object
		}
		must(b.t, json.Unmarshal(data[:len(data)-1], &reply))
		if reply.Error != nil || reply.Result["exceptionDetails"] != nil {
			b.t.Fatalf("%s: %s", request, data)
		}
		if reply.ID == b.lastID {
			return reply.Result
		}
		b.events[reply.Method]++
	}
}

func (b *browser) evaluate(expression string) any {
	b.t.Helper()
	result, _ := b.call("Runtime.evaluate", object{"expression": expression, "awaitPromise": true})["result"].(object)
	return result["value"]
}

func (b *browser) press(keys ...string) {
	for _, key := range keys {
		event := object{"type": "keyDown", "key": key}
		if len(key) == 1 {
			event["text"] = key
		}
		b.call("Input.dispatchKeyEvent", event)
	}
}

// see checks the texts of all the elements that a selector finds, joined by bars.
func (b *browser) see(selector, want string) {
	b.t.Helper()
	got := b.evaluate("[...document.querySelectorAll(`" + selector + "`)].map((e) => e.textContent).join('|')")
	if got != want {
		b.t.Errorf("%s shows %q, want %q", selector, got, want)
	}
}
