// What is on show, and what the reader's actions do to it.

const about = readData("about");
const MAGNIFICATIONS = [...new Set([0, 1, 2, 3, 5, 10, 20, 50, 100, about.magnification])];
const CLICK_PIXELS = 4; // a pointer that moves further is dragged
const CLOSE_MM = 900; // half the height of the view round the largest value
const [DIRECT_COLOURS, POLYGON_OFFSET] = [2, 1]; // constants of vtk.js

const say = (key, ...values) => about.texts[key].replace(/\{(\d)\}/g, (_, n) => values[n]);
const isEnglish = document.documentElement.lang === "en";
const withMark = (number) => String(number).replace(".", isEnglish ? "." : ",");
const fixed = (value, digits) => withMark(value.toFixed(digits).replace(/^-(?=[0.]*$)/, ""));
const listed = (values, digits) => values.map((each) => fixed(each, digits)).join(isEnglish ? ", " : "; ");

// One thing to draw: faces, lines or dots. A layer with a greater `lift` hides one in its place.
const Layer = {
  props: ["points", "polys", "lines", "verts", "colours", "colour", "look", "lift"],
  template: `
    <vtk-geometry-representation :actor="actor" :mapper="mapper" :property="property">
      <vtk-polydata :points="points" :polys="polys" :lines="lines" :verts="verts">
        <vtk-cell-data v-if="colours">
          <vtk-data-array registration="setScalars" type="Uint8Array" :values="colours" :number-of-components="3" />
        </vtk-cell-data>
      </vtk-polydata>
    </vtk-geometry-representation>`,
  computed: {
    actor() {
      return { visibility: [this.polys, this.lines, this.verts].some((each) => each?.length) };
    },
    mapper() {
      const lift = { factor: 0, offset: -(this.lift ?? 0) };
      return {
        colorMode: DIRECT_COLOURS,
        resolveCoincidentTopology: POLYGON_OFFSET,
        relativeCoincidentTopologyLineOffsetParameters: lift,
        relativeCoincidentTopologyPointOffsetParameters: lift,
      };
    },
    property() {
      const color = channels(this.colour ?? "#ffffff").map((each) => each / 255);
      return { color, ambient: 0.8, diffuse: 0.22, lighting: Boolean(this.polys), ...this.look };
    },
  },
};

// Hands the view that it stands in to the page.
const ViewHandle = {
  inject: ["view"],
  emits: ["ready"],
  mounted() {
    this.$emit("ready", this.view);
  },
  render: () => null,
};

const App = {
  template: "#app-layout",
  components: { CurvePlot, Layer, ViewHandle },
  props: ["first"],
  setup: () => ({ about, say, withMark, fixed, MOUSE, magnifications: MAGNIFICATIONS.sort((a, b) => a - b) }),
  data() {
    return {
      content: 0, // the one that was asked for, which `model` follows
      model: this.first,
      sideNumber: 0,
      index: this.first.firstStep,
      chosenQuantity: about.quantity,
      groups: Object.fromEntries(about.hidden.map((group) => [group, false])),
      hiddenParts: [],
      hasMesh: !this.first.steps.length, // on results, the mesh would blot the colours
      hasSupports: true,
      hasBeams: true,
      closeUp: about.closeUp,
      magnification: MAGNIFICATIONS.indexOf(about.magnification),
      picked: null,
      axes: this.first.views.oblique,
    };
  },
  computed: {
    side() {
      return about.sides[this.sideNumber];
    },
    step() {
      return this.model.steps[this.index];
    },
    times() {
      return MAGNIFICATIONS[this.magnification];
    },
    quantity() {
      return this.chosenQuantity in this.model.scales ? this.chosenQuantity : "thickness";
    },
    scale() {
      return this.model.scales[this.quantity];
    },
    largest() {
      return this.step?.largest[this.quantity];
    },
    elements() {
      const { part, parts, isNear } = this.model;
      const isShown = parts.map(({ group }, n) => this.isShown(group) && !this.hiddenParts.includes(n));
      const closeUp = this.closeUp;
      return Array.from(part.keys()).filter((each) => isShown[part[each]] && (isNear[each] || !closeUp));
    },
    isUsed() {
      return usedNodes(this.model, this.elements);
    },
    points() {
      return deformed(this.model.points, this.step, this.times);
    },
    polys() {
      const model = this.model;
      return cells(this.elements.map((element) => nodesOf(model, element)));
    },
    colours() {
      const bands = this.model.bands[this.quantity] ?? this.step.bands[this.quantity];
      return cellColours(this.elements, bands, this.scale);
    },
    edges() {
      return partEdges(this.model, this.elements);
    },
    beams() {
      return beamStrips(this.model, this.points, this.hasBeams ? this.isUsed : []);
    },
    outline() {
      const { outline, outlineNodes } = this.model;
      const points = deformed(outline, this.step, this.times, (row) => outlineNodes[row]);
      return { points, lines: cells(outlineNodes.length ? [Array.from(outlineNodes.keys())] : []) };
    },
    supports() {
      const isUsed = this.hasSupports ? this.isUsed : [];
      return this.model.supports.map((support) => ({
        ...support,
        verts: cells(Array.from(support.nodes).filter((n) => isUsed[n]).map((n) => [n])),
      }));
    },
    ring() {
      const nodes = this.picked === null ? [] : nodesOf(this.model, this.picked);
      return cells(nodes.map((node, n) => [node, nodes[(n + 1) % nodes.length]]));
    },
    pickedRows() {
      const { model, step, picked } = this;
      const nodes = nodesOf(model, picked);
      const centre = meanOf(model.points, nodes).map((mm, axis) => mm / 1000 + this.side.shift[axis]);
      const rows = { element: picked };
      if (model.fileElements) {
        const [number, instance] = rowOf(model.fileElements, picked, 2);
        rows.file_element = [model.fileInstances[instance], String(number)].filter(Boolean).join(".");
      }
      rows.centre = listed(centre, 2);
      rows.net_thickness = withMark(Number(model.thickness[picked].toFixed(2)));
      if (!step) return rows;
      const hasJustYielded = step.bands["plastic-strain"][picked] && !step.strain[picked];
      return {
        ...rows,
        moves: listed(meanOf(step.displacement, nodes), 2),
        von_mises: fixed(step.stress[picked], 1),
        strain: hasJustYielded ? `< ${fixed(0.001, 3)}` : fixed(step.strain[picked], 3),
        mid_strain: fixed(step.midStrain[picked], 3),
      };
    },
    arrows() {
      const [right, up] = this.axes;
      const arrows = AXES.map((axis) => {
        const [x, y] = [32 * right[axis], -32 * up[axis]];
        const reach = Math.hypot(x, y);
        return { name: "xyz"[axis], x, y, reach, label: [x, y].map((end) => end * (1 + 10 / reach)) };
      });
      // An axis that points at the reader is left out, and labels do not stand on each other.
      const shown = arrows.filter((each) => each.reach > 6).sort((a, b) => b.reach - a.reach);
      shown.forEach(({ label: [x, y], label }, n) => {
        const isTaken = shown.slice(0, n).some((each) => Math.hypot(each.label[0] - x, each.label[1] - y) < 12);
        if (isTaken) label[Math.abs(x) < Math.abs(y) ? 0 : 1] += 13;
      });
      return shown;
    },
  },
  watch: {
    async content(number) {
      const model = await loadContent(number);
      if (number !== this.content) return;
      const sideNumber = about.sides.findIndex((side) => side.positions.some((each) => each.content === number));
      const isNewSide = sideNumber !== this.sideNumber;
      const hidden = isNewSide ? [] : this.hiddenParts.map((part) => this.model.parts[part].name);
      const hiddenParts = Array.from(model.parts.keys()).filter((n) => hidden.includes(model.parts[n].name));
      Object.assign(this, { model, sideNumber, hiddenParts, index: model.firstStep, picked: null });
      if (isNewSide) this.look("oblique");
      else if (this.closeUp) this.fit();
    },
    closeUp() {
      this.fit();
    },
    picked() {
      this.$nextTick(() => this.$refs.values?.scrollIntoView({ block: "nearest" }));
    },
  },
  mounted() {
    document.addEventListener("keydown", this.press);
  },
  methods: {
    start(view) {
      this.camera = new Camera(view);
      this.camera.camera.onModified(() => (this.axes = this.camera.axes));
      this.$nextTick(() => this.look("oblique"));
    },
    look(name) {
      this.camera.fit(this.points, this.isUsed, this.model.views[name]);
    },
    fit() {
      this.camera?.fit(this.points, this.isUsed);
    },
    isShown(group) {
      return this.groups[group] !== false;
    },
    describeStep: (step) => say("load", fixed(step.pressure, 3), fixed(step.deflection, 1)),
    describeLargest() {
      const digits = { "plastic-strain": 3, stress: 1, displacement: 2 }[this.quantity];
      return say("largest", fixed(this.largest.value, digits), about.units[this.quantity]);
    },
    goTo(index) {
      if (this.model.steps[index]) this.index = index;
    },
    press(event) {
      const change = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
      if (!change || event.altKey || event.target.matches("[type=range]")) return;
      event.preventDefault();
      this.goTo(this.index + change);
    },
    hitAt(x, y) {
      const place = this.camera.placeOf(x, y);
      const hit = elementAt(this.model, this.elements, projected(this.points, this.camera.axes), ...place);
      return hit && { element: hit.element, along: [...place, hit.depth] };
    },
    // The model turns about the point that is grabbed, or else about the one in the middle.
    grab(event) {
      const { left, top, width, height } = this.camera.box;
      const hit = this.hitAt(event.clientX, event.clientY);
      this.grabbed = { x: event.clientX, y: event.clientY, element: hit?.element ?? null };
      this.camera.turnAbout((hit ?? this.hitAt(left + width / 2, top + height / 2))?.along);
    },
    release(event) {
      const { x, y, element } = this.grabbed ?? {};
      if (Math.hypot(event.clientX - x, event.clientY - y) <= CLICK_PIXELS) this.picked = element;
      this.grabbed = null;
    },
    findLargest() {
      const element = (this.picked = this.largest.element);
      const part = this.model.part[element];
      this.groups[this.model.parts[part].group] = true;
      this.hiddenParts = this.hiddenParts.filter((each) => each !== part);
      if (!this.model.isNear[element]) this.closeUp = false;
      this.$nextTick(() => this.camera.closeIn(meanOf(this.points, nodesOf(this.model, element)), CLOSE_MM));
    },
    hidePart() {
      this.hiddenParts.push(this.model.part[this.picked]);
      this.picked = null;
    },
    showOnlyPart() {
      const part = this.model.part[this.picked];
      this.hiddenParts = Array.from(this.model.parts.keys()).filter((each) => each !== part);
      this.groups[this.model.parts[part].group] = true;
      this.fit();
    },
  },
};

// Vue need not watch the arrays, which never change.
async function loadContent(number) {
  return Vue.markRaw(await unpack(readData(`content-${number}`)));
}

async function start() {
  if (!(window.DecompressionStream && document.createElement("canvas").getContext("webgl2"))) return;
  Vue.createApp(App, { first: await loadContent(0) }).use(vue_vtk).mount("#app");
  document.getElementById("cannot-draw").remove();
}

start();
