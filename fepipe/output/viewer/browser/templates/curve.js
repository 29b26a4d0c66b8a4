// The curve that curve.py describes, with a point to click for each stored step.

const CurvePlot = {
  template: "#curve-layout",
  props: ["curve", "steps", "index", "describe"],
  emits: ["choose"],
  data: () => ({ left: 44, top: 8, width: 326, height: 186 }),
  computed: {
    keys() {
      const bands = this.curve.bands.map((band) => ({ ...band, width: 9, opacity: 0.15 }));
      return [...this.curve.lines, ...bands].filter((each) => each.label);
    },
    stepPoints() {
      return this.steps.map((step) => [this.x(step.deflection), this.y(step.pressure)]);
    },
  },
  methods: {
    share: (value, { range: [low, high] }) => (value - low) / (high - low),
    x(value) {
      return this.width * this.share(value, this.curve.x);
    },
    y(value) {
      return this.height * (1 - this.share(value, this.curve.y));
    },
    pixels(points) {
      return points.map(([x, y]) => [this.width * x, this.height * (1 - y)]);
    },
    mark(marker, [x, y]) {
      const shapes = {
        o: "m-3.5 0a3.5 3.5 0 1 0 7 0a3.5 3.5 0 1 0-7 0",
        s: "m-3-3h6v6h-6z",
        v: "m-4.5-4h9l-4.5 8z",
      };
      return marker in shapes ? `M${x} ${y}${shapes[marker]}` : "";
    },
    // The steps can lie close together, so a click anywhere takes the nearest.
    click(event) {
      const matrix = this.$refs.plot.getScreenCTM().inverse();
      const at = new DOMPoint(event.clientX, event.clientY).matrixTransform(matrix);
      const gaps = this.stepPoints.map(([x, y]) => Math.hypot(x - at.x, y - at.y));
      if (gaps.length) this.$emit("choose", gaps.indexOf(Math.min(...gaps)));
    },
  },
};
