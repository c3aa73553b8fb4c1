import threading
import time

import cv2
import pytest
import trio
from pytest import approx

from drivers.camera.detector import Detector
from drivers.camera.driver import connect
from drivers.camera.rendering import Renderer, Scene
from drivers.contract import Bench, PerceptionContract
from teamrt.config.settings import Settings
from teamrt.config.tables.agent import AgentSettings
from teamrt.config.tables.camera import CameraSettings
from teamrt.config.tables.drivers import DriverSettings
from teamrt.errors import InputError
from teamrt.geometry import Pose, Vec


def reading(source, **camera):
    drivers = DriverSettings(camera=CameraSettings(source=str(source), **camera))
    return Settings(drivers=drivers, agent=AgentSettings(vision_timeout=2.0))


@pytest.fixture(scope="module")
def picture():
    return Renderer(Settings().field).render(Scene(Pose(-3.0, 0.0, 0.0), Vec(-1.0, 1.0)), 1)


def film(path, picture, frames):
    video = cv2.VideoWriter(str(path), cv2.VideoWriter.fourcc(*"MJPG"), 40, (640, 480))
    for _ in range(frames):
        video.write(picture)
    video.release()
    return path


@pytest.fixture
def device(monkeypatch, picture):
    """Stands in for OpenCV's side of a V4L2 camera. Like one, it stays dead once unplugged."""

    class Device:
        plugged, age = True, None

        def __init__(self, *_):
            self.alive, self.compressed, self.rate = True, False, 0

        def grab(self):
            time.sleep(0.02)
            self.alive &= self.plugged
            return self.alive

        def get(self, name):
            if name == cv2.CAP_PROP_FPS:
                return self.rate
            return 0.0 if self.age is None else 1000 * (time.monotonic() - self.age)

        def retrieve(self):
            return True, picture

        def set(self, name, value):
            """OpenCV tries YUYV before MJPEG; at 640 x 480 USB 2 carries 30 Hz of that."""
            if name == cv2.CAP_PROP_FOURCC:
                self.compressed = value == int.from_bytes(b"MJPG", "little")
            elif name == cv2.CAP_PROP_FPS:
                self.rate = min(value, 60 if self.compressed else 30)

        def release(self):
            pass

    monkeypatch.setattr(cv2, "VideoCapture", Device)
    return Device


class TestDevice(PerceptionContract):
    @pytest.fixture
    def bench(self, device):
        return Bench(connect, reading("/dev/null"), plug=lambda on: setattr(device, "plugged", on))


def test_a_video_file_keeps_the_contract(tmp_path, picture):
    bench = Bench(connect, reading(film(tmp_path / "a.avi", picture, 200)))
    PerceptionContract().test_frames_are_new_and_timed_on_our_clock(bench)


async def test_a_video_is_stamped_at_its_own_rate_and_then_silent(tmp_path, picture):
    frames = []
    async with connect(reading(film(tmp_path / "a.avi", picture, 16)), 1) as devices:
        with trio.move_on_after(1.5):
            while True:
                frames.append(await devices.perception.next_frame())
    assert 2 <= len(frames) <= 16
    assert frames[-1].captured - frames[0].captured < 15 / 40 + 0.02
    assert frames[0].in_venue
    assert frames[0].balls[0].position.distance_to(Vec(2.0, 1.0)) < 0.1


@pytest.mark.parametrize(("stamped", "latency"), [(0.4, 0.0), (None, 0.4)])
async def test_the_time_is_the_devices_or_else_by_the_latency(device, stamped, latency):
    device.age = stamped
    async with connect(reading("/dev/null", latency=latency), 1) as devices:
        frame = await devices.perception.next_frame()
        assert trio.current_time() - frame.captured == approx(0.6, abs=0.2)


async def test_a_picture_that_the_device_held_back_is_not_new(device):
    device.age = 0.01
    async with connect(reading("/dev/null"), 1) as devices:
        await devices.perception.next_frame()
        device.age, held = 5.0, trio.current_time()
        with trio.move_on_after(0.5):
            while True:
                assert (await devices.perception.next_frame()).captured < held + 0.1


@pytest.mark.parametrize(("kind", "warned"), [("any", True), ("mjpeg", False)])
async def test_the_full_rate_needs_mjpeg_and_the_log_says_so(device, caplog, kind, warned):
    async with connect(reading("/dev/null", format=kind), 1) as devices:
        await devices.perception.next_frame()
    assert ('30 Hz, not 50; try drivers.camera.format = "mjpeg"' in caplog.text) == warned


async def test_it_looks_in_a_thread_that_ends_with_it(device, monkeypatch):
    threads, look = set(), Detector.look
    monkeypatch.setattr(
        Detector, "look", lambda *a: threads.add(threading.current_thread()) or look(*a)
    )
    async with connect(reading("/dev/null"), 1) as devices:
        await devices.perception.next_frame()
    (thread,) = threads
    assert not thread.is_alive()


@pytest.mark.parametrize(
    ("name", "complaint"),
    [("none.avi", "no device or file"), ("text.avi", "no video"), ("a.avi", "camera.size")],
)
async def test_a_wrong_source_is_named(tmp_path, picture, name, complaint):
    (tmp_path / "text.avi").write_text("no film")
    film(tmp_path / "a.avi", picture, 40)
    with pytest.raises(InputError, match=complaint), trio.fail_after(10):
        async with connect(reading(tmp_path / name, size=(800, 600)), 1) as devices:
            await devices.perception.next_frame()
