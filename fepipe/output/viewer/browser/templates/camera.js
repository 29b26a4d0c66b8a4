// The camera of a vtk.js view, in parallel projection.

const MOUSE = [
  { button: 1, action: "Rotate" },
  { button: 1, action: "Pan", shift: true },
  { button: 2, action: "Pan" },
  { button: 3, action: "Pan" },
  { button: 1, action: "ZoomToMouse", control: true, scrollEnabled: true }, // and a touchpad's pinch
  { action: "ZoomToMouse", dragEnabled: false, scrollEnabled: true },
];

const fromAxes = (axes, along) => AXES.map((n) => dot(along, axes.map((axis) => axis[n])));

class Camera {
  constructor(view) {
    this.view = view;
    this.camera = view.renderer.getActiveCamera();
    this.camera.setParallelProjection(true);
    // The ship stays upright while it is turned.
    const turning = view.style.findMouseManipulator(1, false, false, false);
    turning.set({ useWorldUpVec: true, worldUpVec: [0, 0, 1] });
    // vtk.js ignores the first move after a pause, and on a slow machine every move is such.
    view.interactor.onStartMouseMove((event) => view.style.handleMouseMove(event));
    // The light comes from one side, so that the webs are shaded apart from the shell.
    view.renderer.createLight();
    view.renderer.getLights()[0].set({ lightType: "CameraLight", position: [-0.42, 0.3, 0.86] });
  }

  // Right, up and away.
  get axes() {
    const matrix = Array.from(this.camera.getViewMatrix());
    return [matrix.slice(0, 3), matrix.slice(4, 7), matrix.slice(8, 11).map((each) => -each)];
  }

  get box() {
    return this.view.container.getBoundingClientRect();
  }

  // Where a pixel of the window lies along the camera's first two axes.
  placeOf(x, y) {
    const { left, top, width, height } = this.box;
    const size = (2 * this.camera.getParallelScale()) / height;
    const [right, up] = this.axes.map((axis) => dot(axis, this.camera.getFocalPoint()));
    return [right + size * (x - left - width / 2), up - size * (y - top - height / 2)];
  }

  turnAbout(along) {
    const centre = along ? fromAxes(this.axes, along) : this.camera.getFocalPoint();
    this.view.style.setCenterOfRotation(centre);
  }

  // Look along `axes` at the used points, so that they fill the view.
  fit(points, isUsed, axes = this.axes) {
    const seen = projected(points, axes);
    const [low, high] = [Infinity, -Infinity].map((end) => [end, end, end]);
    seen.forEach((value, at) => {
      if (!isUsed[Math.floor(at / 3)]) return;
      low[at % 3] = Math.min(low[at % 3], value);
      high[at % 3] = Math.max(high[at % 3], value);
    });
    if (low[0] > high[0]) return;
    const middle = AXES.map((axis) => (low[axis] + high[axis]) / 2);
    const size = AXES.map((axis) => high[axis] - low[axis]);
    const scale = 0.55 * Math.max(size[1], (size[0] * this.box.height) / this.box.width, 1);
    this.look(fromAxes(axes, middle), axes, scale);
  }

  look(centre, axes, scale) {
    const FAR_MM = 2e5; // so that no part of the model lies behind the camera
    this.camera.set({
      focalPoint: centre,
      position: AXES.map((axis) => centre[axis] - FAR_MM * axes[2][axis]),
      viewUp: axes[1],
      parallelScale: scale,
    });
    this.view.renderer.updateLightsGeometryToFollowCamera();
    this.view.render();
  }

  closeIn(centre, scale) {
    this.look(centre, this.axes, Math.min(scale, this.camera.getParallelScale()));
  }
}
