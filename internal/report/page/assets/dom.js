"use strict";

const byId = (id) => document.getElementById(id);

// Strings among the children become text nodes, so names from the model are never markup.
function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children);
  return node;
}

function html(tag, attributes = {}, ...children) {
  return fill(document.createElement(tag), attributes, children);
}

function svg(tag, attributes = {}, ...children) {
  return fill(document.createElementNS(byId("ring").namespaceURI, tag), attributes, children);
}

// classes({a: true, b: false}) is "a".
function classes(flags) {
  return Object.keys(flags).filter((name) => flags[name]).join(" ");
}
