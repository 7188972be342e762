// The book's interactive figures. They draw numbers that a notebook computed with the
// package and stored through cointeig.simulation.interactive, so no kernel is needed.
(() => {
  "use strict";

  const WIDTH = 340;
  const HEIGHT = 230;
  const MARGIN = { left: 48, right: 10, top: 10, bottom: 38 };

  function add(parent, tag, attributes = {}, text = "") {
    const inSvg = tag === "svg" || parent instanceof SVGElement;
    const node = inSvg
      ? document.createElementNS("http://www.w3.org/2000/svg", tag)
      : document.createElement(tag);
    for (const [name, value] of Object.entries(attributes)) {
      node.setAttribute(name, value);
    }
    node.textContent = text;
    return parent.appendChild(node);
  }

  // A slider over a list of values. Returns a function that gives its position.
  function slider(parent, { label, values, start }, redraw) {
    const row = add(parent, "label");
    add(row, "span", {}, label);
    const input = add(row, "input", { type: "range", min: 0, max: values.length - 1 });
    input.value = values.indexOf(start);
    const shown = add(row, "output");
    const show = () => {
      shown.textContent = values[input.value];
      input.setAttribute("aria-valuetext", values[input.value]);
    };
    input.addEventListener("input", () => {
      show();
      redraw();
    });
    show();
    return () => Number(input.value);
  }

  function ticks([low, high]) {
    const rough = (high - low) / 5;
    const power = 10 ** Math.floor(Math.log10(rough));
    const step = power * [1, 2, 5, 10].find((factor) => factor * power >= rough);
    const found = [];
    for (let k = Math.ceil(low / step); k * step <= high; k++) {
      found.push(Number((k * step).toPrecision(6)));
    }
    return found;
  }

  // Labelled axes, with functions that draw on them in the data's units.
  function axes(parent, { title, xLabel, yLabel, xRange, yRange, wholeX = false }) {
    const box = `0 0 ${WIDTH} ${HEIGHT}`;
    const svg = add(parent, "svg", { viewBox: box, role: "img", "aria-label": title });
    const scale = ([low, high], from, to) => (value) =>
      from + ((value - low) / (high - low)) * (to - from);
    const x = scale(xRange, MARGIN.left, WIDTH - MARGIN.right);
    const y = scale(yRange, HEIGHT - MARGIN.bottom, MARGIN.top);
    const path = (points, kind) =>
      add(svg, "polyline", {
        points: points.map(([a, b]) => `${x(a)},${y(b)}`).join(" "),
        class: kind,
      });
    const dot = ([a, b], r, kind) =>
      add(svg, "circle", { cx: x(a), cy: y(b), r, class: kind });

    for (const tick of ticks(xRange).filter((t) => !wholeX || Number.isInteger(t))) {
      add(svg, "text", { x: x(tick), y: HEIGHT - MARGIN.bottom + 14 }, tick);
    }
    for (const tick of ticks(yRange)) {
      path(xRange.map((end) => [end, tick]), "grid");
      add(svg, "text", { x: MARGIN.left - 4, y: y(tick) + 4, class: "end" }, tick);
    }
    const middle = (range) => (range[0] + range[1]) / 2;
    add(svg, "text", { x: x(middle(xRange)), y: HEIGHT - 5 }, xLabel);
    const turned = `translate(12 ${y(middle(yRange))}) rotate(-90)`;
    add(svg, "text", { transform: turned }, yLabel);
    const stem = (a, b, kind) => {
      path([[a, 0], [a, b]], kind);
      dot([a, b], 4, kind);
    };
    return { path, dot, stem };
  }

  function scaffold(root, title) {
    root.textContent = "";
    add(root, "p", { class: "title" }, title);
    return {
      controls: add(root, "div", { class: "controls" }),
      panels: add(root, "div", { class: "panels" }),
      readout: add(root, "p", { class: "readout", "aria-live": "polite" }),
    };
  }

  // Turn a vector through a pair of series. autocovariances[degrees][lag].
  function direction(root, { centred, autocovariances }) {
    const { controls, panels, readout } = scaffold(
      root,
      "Try it: turn the vector a until its series stops wandering",
    );
    const values = autocovariances.map((_, degrees) => degrees);
    const angle = slider(controls, { label: "angle of a", values, start: 60 }, draw);
    const reach = 1.05 * Math.max(...centred.map((point) => Math.hypot(...point)));
    const aspect =
      (WIDTH - MARGIN.left - MARGIN.right) / (HEIGHT - MARGIN.top - MARGIN.bottom);

    function draw() {
      panels.textContent = "";
      const radians = (angle() * Math.PI) / 180;
      const [cos, sin] = [Math.cos(radians), Math.sin(radians)];
      const cloud = axes(panels, {
        title: "The two series against each other, with the direction a",
        xLabel: "first series, centred",
        yLabel: "second series, centred",
        xRange: [-reach * aspect, reach * aspect],
        yRange: [-reach, reach],
      });
      centred.forEach((point) => cloud.dot(point, 1.2, "data"));
      const tip = [0.8 * reach * cos, 0.8 * reach * sin];
      cloud.path([[0, 0], tip], "error");
      cloud.dot(tip, 4, "error");

      axes(panels, {
        title: "The combined series against time",
        xLabel: "time t",
        yLabel: "a′y, centred",
        xRange: [0, centred.length * 1.03],
        yRange: [-reach, reach],
      }).path(centred.map(([a, b], t) => [t, a * cos + b * sin]), "trend thin");

      const lags = autocovariances[angle()];
      const stems = axes(panels, {
        title: "The autocovariances of the combined series",
        xLabel: "lag j",
        yLabel: "autocovariance",
        xRange: [-0.5, lags.length - 0.5],
        yRange: [-0.15 * lags[0], 1.1 * lags[0]],
      });
      lags.forEach((value, lag) => stems.stem(lag, value, "trend"));
      readout.textContent =
        `At ${angle()} degrees the variance is ${lags[0].toFixed(2)} and the ` +
        `autocovariance at lag ${lags.length - 1} is ${lags.at(-1).toFixed(2)}.`;
    }
    draw();
  }

  // Move c0 over components. persistence has one level of nesting for each control.
  function threshold(root, data) {
    const { controls, panels, readout } = scaffold(root, data.title);
    const positions = data.controls.map((control) => slider(controls, control, draw));
    const values = Array.from({ length: 19 }, (_, k) => (k + 1) / 20);
    const level = slider(controls, { label: "threshold c₀", values, start: 0.3 }, draw);
    const lowest = Math.min(0, ...data.persistence.flat(Infinity));

    function draw() {
      panels.textContent = "";
      const persistence = positions.reduce((part, at) => part[at()], data.persistence);
      const [c0, p] = [values[level()], persistence.length];
      const xRange = [0.5, p + 0.5];
      const chart = axes(panels, {
        title: "The persistence of each component against the threshold",
        xLabel: "component",
        yLabel: "persistence",
        xRange,
        yRange: [lowest - 0.05, 1.05],
        wholeX: true,
      });
      chart.path(xRange.map((end) => [end, c0]), "threshold");
      persistence.forEach((v, i) => chart.stem(i + 1, v, v < c0 ? "error" : "trend"));
      const rank = persistence.filter((value) => value < c0).length;
      const inOrder = persistence.slice(p - rank).every((value) => value < c0);
      readout.textContent =
        `Estimated rank: ${rank}.` +
        (inOrder ? "" : ` The components under the line are not the last ${rank}.`);
    }
    draw();
  }

  function start() {
    for (const root of document.querySelectorAll(".interactive-figure")) {
      const figure = { direction, threshold }[root.dataset.kind];
      figure(root, JSON.parse(root.dataset.numbers));
    }
  }

  if (document.readyState === "loading") {
    document.addEventListener("DOMContentLoaded", start);
  } else {
    start();
  }
})();
