// A component that shows nothing, and has the browser read the canvas's scripts ahead of need.

import "./canvas.js";

export default function render() {}
