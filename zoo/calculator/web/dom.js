// Elements. Text only ever enters the page as text nodes, so nothing in a model file or a link can become markup.

const builder =
  (namespace) =>
  (tag, attributes = {}, ...children) => {
    const element = document.createElementNS(`http://www.w3.org/${namespace}`, tag);
    for (const [name, value] of Object.entries(attributes)) {
      if (typeof value === "function") element.addEventListener(name, value);
      else if (value !== false && value !== undefined) element.setAttribute(name, value);
    }
    element.append(...present(children));
    return element;
  };

const present = (children) => children.flat(Number.POSITIVE_INFINITY).filter(Boolean);

export const html = builder("1999/xhtml");
export const svg = builder("2000/svg");
export const mathml = builder("1998/Math/MathML");
export const byId = (id) => document.getElementById(id);
export const sentence = (text) => `${text[0].toUpperCase()}${text.slice(1)}.`;

/** Replace what an element holds, and keep the keyboard's focus on the control with the same id. */
export function fill(id, ...children) {
  const focused = document.activeElement?.id;
  byId(id).replaceChildren(...present(children));
  if (focused && document.activeElement?.id !== focused) byId(focused)?.focus({ preventScroll: true });
}

/** Return radio buttons for `options`, which maps each value to its label. */
export function choice(name, label, options, current, choose) {
  const radio = (value) =>
    html("input", {
      type: "radio",
      name,
      id: `${name}-${value}`,
      checked: value === current,
      change: () => choose(value),
    });
  const labels = Object.entries(options).map(([value, text]) => html("label", {}, radio(value), text));
  return html("div", { class: "choice", role: "radiogroup", "aria-label": label }, labels);
}
