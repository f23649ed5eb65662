
// The table of signals by steps. It holds one window of a long trace, so that the page stays quick.
class Timeline {
  static windowSteps = 250;
  static mostSignals = 300;

  constructor(trace) {
    this.trace = trace;
    this.signals = trace.signals;
    this.steps = [];
  }

  filter(text, onlyChanging) {
    const words = text.toLowerCase().split(/[\s,]+/).filter(Boolean);
    const matches = (name) => words.length === 0 || words.some((word) => Timeline.contains(name.toLowerCase(), word));
    this.signals = this.trace.signals.filter(
      (signal) => matches(signal.name) && !(onlyChanging && Object.keys(signal.changes).length < 2),
    );
    this.steps = [];
    const shown = Math.min(this.signals.length, Timeline.mostSignals);
    byId("count").textContent =
      `${shown} of ${this.trace.signals.length} signals` + (shown < this.signals.length ? "; filter to see the others" : "");
  }

  // A star in the word stands for any text.
  static contains(name, word) {
    let from = 0;
    return word.split("*").every((part) => {
      const at = name.indexOf(part, from);
      from = at + part.length;
      return at >= 0;
    });
  }

  show(step) {
    if (!this.steps.includes(step)) this.draw(step);
    const table = byId("timeline");
    const column = step - this.steps[0] + 1;
    for (const cell of table.querySelectorAll(".current")) cell.classList.remove("current");
    for (const row of table.rows) row.cells[column].classList.add("current");
    this.reveal(table.rows[0].cells[0], table.rows[0].cells[column]);
  }

  reveal(names, cell) {
    const scroller = byId("scroller");
    const margin = cell.offsetWidth;
    const earliest = cell.offsetLeft + cell.offsetWidth + margin - scroller.clientWidth;
    const latest = cell.offsetLeft - names.offsetWidth - margin;
    scroller.scrollLeft = Math.min(Math.max(scroller.scrollLeft, earliest), latest);
  }

  draw(around) {
    const { steps, lanes, moved, failure } = this.trace;
    const length = Math.min(steps, Timeline.windowSteps);
    const first = Math.max(0, Math.min(around - Math.floor(length / 2), steps - length));
    this.steps = Array.from({ length }, (_, i) => first + i);
    const header = this.row("th", ["step"], (step) => [step, { loop: this.inLoop(step), failure: step === failure?.step }]);
    const laneRows = lanes.map((lane) =>
      this.row("td", [lane, html("small", {}, "process")], (step) => (moved[step] === lane ? ["●", { moved: true }] : ["", {}])),
    );
    byId("timeline").replaceChildren(
      html("thead", {}, header),
      html("tbody", { id: "marks" }, ...this.markRows()),
      html("tbody", { id: "lanes" }, ...laneRows),
      html("tbody", { id: "signals" }, ...this.signals.slice(0, Timeline.mostSignals).map((signal) => this.signalRow(signal))),
    );
  }

  inLoop(step) {
    return this.trace.loop >= 0 && step >= this.trace.loop;
  }

  markRows() {
    const { loop, steps, failure, fairness } = this.trace;
    const rows = [];
    const add = (name, mark) => rows.push(this.row("td", [name], (step) => [mark(step), { [name]: mark(step) !== "" }]));
    if (failure) add("failure", (step) => (step === failure.step ? "✕" : ""));
    if (loop >= 0) add("loop", (step) => (step < loop ? "" : step === steps - 1 ? `↩${loop}` : "→"));
    if (fairness.length > 0) add("fair", (step) => (fairness.some((note) => note.step === step) ? "✓" : ""));
    return rows;
  }

  signalRow(signal) {
    const before = Object.keys(signal.changes).findLast((step) => step < this.steps[0]);
    let value = signal.changes[before] ?? "";
    const row = this.row("td", [signal.name, html("small", {}, signal.role)], (step) => {
      value = signal.changes[step] ?? value;
      return [value, { initial: step === 0, changed: step > 0 && Boolean(signal.changes[step]) }];
    });
    row.className = classes({ read: signal.read });
    return row;
  }

  // cellAt is called for each step in order, and gives a cell's text and classes.
  row(tag, label, cellAt) {
    const cells = this.steps.map((step) => {
      const [text, flags] = cellAt(step);
      return html(tag, { class: classes({ ...flags, "loop-start": step === this.trace.loop }), "data-step": step }, text);
    });
    return html("tr", {}, html("th", { scope: "row", title: label[0] }, ...label), ...cells);
  }
}
