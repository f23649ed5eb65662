
// The choice of trace and step. The address keeps both, as in #trace=0&step=5.
class Viewer {
  constructor(traces) {
    this.traces = traces;
    byId("tabs").append(...traces.map((trace, i) => html("a", { href: `#trace=${i}` }, trace.name)));
    byId("tabs").hidden = traces.length < 2;
    byId("viewer").hidden = false;
    this.listen();
    this.followAddress();
  }

  listen() {
    const keys = { Home: "first", ArrowLeft: "back", ArrowRight: "forward", End: "last", l: "to-loop", f: "to-failure" };
    const targets = {
      first: () => 0,
      back: () => this.step - 1,
      forward: () => (this.closesLoop() ? this.trace.loop + 1 : this.step + 1),
      last: () => this.trace.steps - 1,
      "to-loop": () => this.trace.loop,
      "to-failure": () => this.trace.failure.step,
    };
    for (const [id, target] of Object.entries(targets)) byId(id).onclick = () => this.go(target());
    byId("slider").oninput = (event) => this.go(Number(event.target.value));
    byId("filter").oninput = byId("changing").onchange = () => this.refilter();
    byId("timeline").onclick = (event) => this.go(Number(event.target.dataset.step ?? this.step));
    window.onhashchange = () => {
      this.followAddress();
      byId("viewer").scrollIntoView();
    };
    document.onkeydown = (event) => {
      if (event.ctrlKey || event.metaKey || event.altKey) return;
      if (event.target === byId("filter")) {
        if (event.key === "Enter" || event.key === "Escape") event.target.blur();
        return;
      }
      const button = byId(keys[event.key] ?? keys[event.key.toLowerCase()]);
      if (event.key === "/") byId("filter").focus();
      else if (button && !button.hidden) button.click();
      else return;
      event.preventDefault();
    };
  }

  followAddress() {
    const address = new URLSearchParams(location.hash.slice(1));
    const index = parseInt(address.get("trace"), 10);
    this.open(index in this.traces ? index : 0, parseInt(address.get("step"), 10) || 0);
  }

  open(index, step) {
    const trace = this.traces[index];
    Object.assign(this, { index, trace, step, timeline: new Timeline(trace) });
    this.drawing = trace.ring && new RingDrawing(trace.ring.steps[0].nodes.length);
    for (const id of ["title", "formula", "summary"]) byId(id).textContent = trace[id];
    [...byId("tabs").children].forEach((tab, i) => tab.setAttribute("aria-current", i === index));
    byId("ring").toggleAttribute("hidden", !trace.ring);
    byId("to-loop").hidden = trace.loop < 0;
    byId("to-failure").hidden = !trace.failure;
    byId("slider").max = trace.steps - 1;
    this.refilter();
  }

  refilter() {
    this.timeline.filter(byId("filter").value, byId("changing").checked);
    this.show(this.step);
  }

  go(step) {
    this.show(step);
    history.replaceState(null, "", `#trace=${this.index}&step=${this.step}`);
  }

  show(step) {
    this.step = Math.max(0, Math.min(step, this.trace.steps - 1));
    byId("slider").value = this.step;
    byId("now").replaceChildren(...this.describe());
    this.timeline.show(this.step);
    this.drawing?.show(this.trace.ring.steps[this.step]);
  }

  closesLoop() {
    return this.trace.loop >= 0 && this.step === this.trace.steps - 1;
  }

  describe() {
    const { step, trace } = this;
    const lines = [html("p", {}, html("strong", { id: "position" }, `Step ${step} of ${trace.steps - 1}`), this.event())];
    const add = (kind, text) => lines.push(html("p", { class: kind }, text));
    if (step === trace.failure?.step) add("failure", trace.failure.text[0].toUpperCase() + trace.failure.text.slice(1));
    if (step === trace.loop) add("loop", "The loop starts here.");
    if (this.closesLoop()) add("loop", `Back in the state of step ${trace.loop}.`);
    for (const note of trace.fairness.filter((note) => note.step === step)) add("fair", `Fairness is met: ${note.text}`);
    if (step > 0) add("changes", this.changes());
    return lines;
  }

  event() {
    const mover = this.trace.moved[this.step];
    const ring = this.trace.ring?.steps[this.step];
    if (ring) return ring.mover < 0 ? `: ${ring.action}` : `: ${mover} ${ring.action}`;
    return mover ? `: ${mover} moves` : "";
  }

  changes() {
    const changed = this.timeline.signals.filter((signal) => signal.changes[this.step] && signal.role !== "define");
    return changed.map((signal) => `${signal.name}\u00a0=\u00a0${signal.changes[this.step]}`).join(", ") || "no change";
  }
}

new Viewer(JSON.parse(byId("traces").textContent));
