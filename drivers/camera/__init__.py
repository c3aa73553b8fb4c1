"""An omnidirectional camera, through OpenCV. See docs/camera.md."""

from drivers.extras import require

require("cv2", "OpenCV", "camera")
