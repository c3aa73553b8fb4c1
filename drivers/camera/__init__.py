"""An omnidirectional camera, through OpenCV. See docs/camera.md."""

from teamrt.extras import require

require("camera", "reading camera pictures")
