
// The drawing of Peterson's ring. Messages travel clockwise, and link i leads into node i.
class RingDrawing {
  static nodeRadius = 46;
  static slotSize = 22;
  static largestSize = 760;

  constructor(count) {
    this.count = count;
    this.radius = Math.max(125, count * 26);
    const reach = this.radius + RingDrawing.nodeRadius + 6;
    const size = Math.min(2 * reach, RingDrawing.largestSize);
    fill(byId("ring"), { viewBox: `${-reach} ${-reach} ${2 * reach} ${2 * reach}`, width: size, height: size }, []);
  }

  show(step) {
    byId("ring").replaceChildren(
      ...step.links.map((link, i) => this.link(link, i)),
      ...step.nodes.map((node, i) => this.node(node, i, i === step.mover)),
    );
  }

  // A position counts nodes clockwise from the top, and may lie between two.
  point(position, radius = this.radius) {
    const angle = (2 * Math.PI * position) / this.count;
    return [radius * Math.sin(angle), -radius * Math.cos(angle)];
  }

  // span converts a length along the ring to a difference of positions.
  span(length) {
    return (length * this.count) / (2 * Math.PI * this.radius);
  }

  node(node, index, moved) {
    return svg(
      "g",
      { class: classes({ node: true, [node.mode]: true, mover: moved }), transform: `translate(${this.point(index)})` },
      svg("title", {}, `${node.name} is in state ${node.state}: ${node.meaning}`),
      svg("circle", { r: RingDrawing.nodeRadius }),
      svg("text", { y: -28, class: "small" }, node.name),
      svg("text", { y: -12 }, node.mode),
      svg("text", { y: 7, class: "strong" }, `vid ${node.vid}`),
      svg("text", { y: 26, class: "small" }, `UID ${node.uid}`),
    );
  }

  link(link, index) {
    const clearance = this.span(RingDrawing.nodeRadius + 4);
    const tip = index - clearance;
    const lost = link.lost.length > 0;
    const arc = `M${this.point(index - 1 + clearance)} A${this.radius},${this.radius} 0 0 1 ${this.point(tip - this.span(8))}`;
    const [x, y] = this.point(index - 0.5, this.radius + (lost ? 46 : 26));
    return svg(
      "g",
      { class: classes({ link: true, overflow: lost }) },
      svg("path", { class: "wire", d: arc }),
      svg("path", { class: "arrow", d: "M0,0 L-11,-5 L-11,5 Z", transform: `translate(${this.point(tip)}) rotate(${(360 * tip) / this.count})` }),
      svg("text", { x, y, class: "small" }, lost ? `${link.name}: lost` : link.name),
      ...this.messages(lost ? link.lost : link.messages, index),
    );
  }

  // The oldest message is nearest to its receiver. A queue too long for the arc points inwards.
  messages(values, index) {
    const size = RingDrawing.slotSize;
    const width = Math.max(size, ...values.map((value) => 8 * value.length + 8));
    const pitch = this.span(width + 6);
    const fits = values.length * pitch < 1 - this.span(2 * RingDrawing.nodeRadius + 24);
    return values.map((value, i) => {
      const at = fits
        ? this.point(index - 0.5 + ((values.length - 1) / 2 - i) * pitch)
        : this.point(index - 0.5, this.radius - i * (width + 4));
      return svg(
        "g",
        { class: "message", transform: `translate(${at})` },
        svg("rect", { x: -width / 2, y: -size / 2, width, height: size, rx: 4 }),
        svg("text", {}, value),
      );
    });
  }
}
