"""An omnidirectional camera, through OpenCV. See docs/camera.md."""

import os

from teamrt.extras import require
from teamrt.limits import PICTURE

os.environ.setdefault("OPENCV_IO_MAX_IMAGE_PIXELS", str(PICTURE))  # read when OpenCV is loaded
require("camera", "reading camera pictures")
