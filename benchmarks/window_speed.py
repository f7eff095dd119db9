"""Times the window as the application sets it up, at 1440x900 with the default layout.

    xvfb-run -s "-screen 0 1440x900x24" python benchmarks/window_speed.py STREAM [PART...]

STREAM is a 1080p byte stream. The parts are start, paint, step, hold and memory; by default all.
`start` needs 2 GB in the temporary folder. `memory` reads /proc, and so needs Linux.
"""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from contextlib import contextmanager
from fractions import Fraction
from functools import partial
from itertools import pairwise
from pathlib import Path

import av
import numpy as np
from PySide6.QtCore import QEventLoop, QPoint, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from analyzer.memory import DEFAULT_MEMORY, MEBIBYTE
from analyzer.overlays import OVERLAYS
from analyzer.ui.application import start_window
from analyzer.ui.main_window import MainWindow
from analyzer.ui.panels.statistics import STREAM, StatisticsPanel
from analyzer.ui.settings import Settings
from analyzer.ui.timeline.panel import TimelinePanel

RUNS = 5
ZOOMS = (None, 0.5, 1, 2, 4, 8, 48)  # None fits the picture
LARGE_FILE, LONG_STREAM = 2 << 30, 100_000  # bytes; pictures
KEY_REPEAT = 30  # ms
# The real command, which ends as soon as it has painted a picture.
FIRST_PICTURE = """
import os
from analyzer.cli import main
from analyzer.ui.canvas import Canvas
paint = Canvas.paint_picture
Canvas.paint_picture = lambda *arguments: (paint(*arguments), os._exit(0))
main()
"""


def report(what: str, figure: str, target: str) -> None:
    print(f"| {what} | {figure} | {target} |", flush=True)


def milliseconds(action: Callable[[], object]) -> float:
    start = time.perf_counter()
    action()
    return 1000 * (time.perf_counter() - start)


def run_for(duration: int) -> None:
    loop = QEventLoop()
    QTimer.singleShot(duration, loop.quit)
    loop.exec()


def run_until(is_done: Callable[[], object]) -> None:
    while not is_done():
        run_for(1)


@contextmanager
def shown(stream: Path) -> Iterator[MainWindow]:
    application = QApplication.instance() or QApplication([])
    assert isinstance(application, QApplication)
    window = start_window(application, Settings(), stream)
    window.resize(1440, 900)
    run_until(lambda: window.session.is_settled)
    yield window
    window.close()


def repeated(data: bytes, copies: int, path: Path) -> Path:
    with path.open("wb") as file:
        for _ in range(copies):
            file.write(data)
        os.fsync(file.fileno())  # Or the system would still be writing it while we measure.
    return path


def encoded(width: int, height: int, frames: int, pix_fmt: str) -> bytes:
    encoder = av.CodecContext.create("libx265", "w")
    assert isinstance(encoder, av.VideoCodecContext)
    encoder.width, encoder.height, encoder.pix_fmt = width, height, pix_fmt
    encoder.time_base, encoder.framerate = Fraction(1, 25), Fraction(25)
    encoder.options = {"preset": "ultrafast", "x265-params": "log-level=error:info=0"}
    y, x = np.ogrid[:height, :width]
    packets = []
    for number in range(frames):
        grey = (128 + 100 * np.sin((x + 3 * number) / 9) * np.cos(y / 7)).astype(np.uint8)
        frame = av.VideoFrame.from_ndarray(grey, "gray")
        frame.pts = number
        packets += encoder.encode(frame)
    return b"".join(map(bytes, packets + encoder.encode(None)))


def start(stream: Path, scratch: Path) -> None:
    data = stream.read_bytes()
    large = repeated(data, LARGE_FILE // len(data) + 1, scratch / "large.bin")
    # An installed copy has its modules as bytecode. Here the first, untimed, run writes that.
    environment = os.environ | {
        "PYTHONDONTWRITEBYTECODE": "",
        "PYTHONPYCACHEPREFIX": str(scratch / "bytecode"),
        "XDG_CONFIG_HOME": str(scratch),
    }
    for name, path in (("the stream", stream), ("it repeated to 2 GB", large)):
        command = [sys.executable, "-c", FIRST_PICTURE, str(path)]
        launch = partial(subprocess.run, command, check=True, env=environment)
        times = [milliseconds(launch) for _ in range(RUNS + 1)][1:]
        report(
            f"start to first picture, {name}", f"{statistics.median(times) / 1000:.2f} s", "1.5 s"
        )
    large.unlink()


def paint(stream: Path, _: Path) -> None:
    """The median at each picture and zoom; of those, the worst."""
    with shown(stream) as window:
        session, canvas = window.session, window.canvas
        run_until(lambda: session.series.complete)
        rows = session.series.rows
        pictures = {session.series.largest(), int((rows["bits"] * (rows["kind"] > 1)).argmax())}

        def pan(by: int) -> None:
            middle = canvas.rect().center()
            QTest.mousePress(canvas, Qt.MouseButton.LeftButton, pos=middle)
            QTest.mouseMove(canvas, middle + QPoint(by, by))
            QTest.mouseRelease(canvas, Qt.MouseButton.LeftButton, pos=middle + QPoint(by, by))
            canvas.repaint()

        def zoom(by: int) -> None:
            canvas.zoom_to(canvas.zoom * 1.001**by)
            canvas.repaint()

        assert session.view
        parsed = session.view.decoded.parsed
        quick = [
            o.name for o in OVERLAYS.values() if not o.slow and (not o.applies or o.applies(parsed))
        ]
        worst: dict[str, tuple[float, str]] = {}
        for picture in pictures:
            for names in [*([name] for name in quick), quick]:
                session.select(picture=picture, overlays=frozenset(names))
                run_until(lambda: session.is_settled)
                run_for(400)  # Prefetching ends.
                for level in ZOOMS:
                    canvas.fit()
                    canvas.zoom_to(level or canvas.zoom)
                    for move in (pan, zoom):
                        times = [milliseconds(partial(move, 20 * (-1) ** n)) for n in range(RUNS)]
                        kind = "one overlay" if len(names) == 1 else f"all {len(names)} overlays"
                        where = f"{names[0]} at " * (len(names) == 1) + f"{canvas.zoom:.0%}"
                        found = (statistics.median(times), where)
                        worst[kind] = max(worst.get(kind, found), found)
        for kind, (duration, where) in worst.items():
            report(f"pan or zoom with its repaint, {kind}", f"{duration:.0f} ms ({where})", "33 ms")


def step(stream: Path, _: Path) -> None:
    """From the request to the end of the painting, among pictures that have been decoded."""
    with shown(stream) as window:
        session = window.session
        run_until(lambda: session.series.complete)
        count, painted = min(len(session.series), 24), QEventLoop()

        def on_viewed(_: object) -> None:
            if painted.isRunning():
                window.canvas.repaint()
                painted.quit()

        def timed(move: Callable[[], None]) -> float:
            run_for(200)
            QTimer.singleShot(0, move)
            return milliseconds(painted.exec)

        session.viewed.connect(on_viewed)
        session.select(overlays=frozenset({"cu", "mv_l0", "mv_l1", "intra", "bits"}))
        for what, moves in (
            ("the next picture", [partial(session.step, 1)] * (count - 1)),
            ("any cached picture", [partial(window.go_to, n * 7 % count) for n in range(count)]),
        ):
            times = [timed(move) for move in moves]
            figure = f"{statistics.median(times):.0f} ms, at most {max(times):.0f}"
            report(f"step to {what}, five overlays", figure, "50 ms")


def longest_hold(work: Callable[[], None]) -> str:
    beats, timer = [time.perf_counter()], QTimer(timerType=Qt.TimerType.PreciseTimer)
    timer.timeout.connect(lambda: beats.append(time.perf_counter()))
    timer.start(2)
    work()
    timer.stop()
    return f"{1000 * max(later - earlier for earlier, later in pairwise(beats)):.0f} ms"


def hold_key(window: MainWindow, key: Qt.Key, presses: int) -> None:
    for _ in range(presses):
        QTest.keyClick(window, key)
        run_for(KEY_REPEAT)
    run_until(lambda: window.session.is_settled)


def hold(stream: Path, scratch: Path) -> None:
    with shown(repeated(stream.read_bytes(), 20, scratch / "twenty.bin")) as window:

        def browse() -> None:
            window.session.select(position=(960, 540), overlays=frozenset({"cu", "mv_l0", "qp"}))
            hold_key(window, Qt.Key.Key_Right, 60)
            window.panel(StatisticsPanel).scope.setCurrentIndex(STREAM)
            window.commands["thumbnails"].trigger()
            hold_key(window, Qt.Key.Key_Left, 60)

        run_for(500)
        what = "an arrow key held, with statistics and thumbnails being made"
        report(f"longest hold of the UI thread: {what}", longest_hold(browse), "100 ms")

    with shown(
        repeated(encoded(64, 64, 50, "yuv420p"), LONG_STREAM // 50, scratch / "long.bin")
    ) as window:
        run_for(500)
        figure = longest_hold(lambda: run_until(lambda: window.session.series.complete))
        report(f"the same while {LONG_STREAM:,} pictures are indexed", figure, "100 ms")
        run_until(lambda: not any(worker.task for worker in window.session.workers))
        times = [milliseconds(window.panel(TimelinePanel).strip.repaint) for _ in range(RUNS)]
        report("repaint of their timeline", f"{statistics.median(times):.0f} ms", "33 ms")


def memory(_: Path, scratch: Path) -> None:
    with ProcessPoolExecutor(1) as pool:  # The encoder's heaps would stay, and be counted.
        data = pool.submit(encoded, 3840, 2160, 8, "yuv420p10le").result()
    path = repeated(data, 25, scratch / "4k.bin")
    with shown(path) as window:
        session = window.session
        run_until(lambda: session.series.complete)
        session.select(position=(960, 540), overlays=frozenset({"cu", "deblock", "bits"}))
        for picture in [*range(64), *np.random.default_rng(0).integers(0, 200, 24).tolist()]:
            session.select_picture(picture)
            run_until(lambda: session.is_settled)
    status = dict(line.split(":") for line in Path("/proc/self/status").read_text().splitlines())
    peak = int(status["VmHWM"].split()[0]) // 1024
    report("peak memory, scrubbing 10-bit 4K", f"{peak} MiB", f"{DEFAULT_MEMORY // MEBIBYTE} MiB")


PARTS = {part.__name__: part for part in (start, paint, step, hold, memory)}

if __name__ == "__main__":
    if len(sys.argv) < 2 or not set(sys.argv[2:]) <= set(PARTS):
        sys.exit(__doc__)
    if len(sys.argv) == 3:
        with tempfile.TemporaryDirectory() as folder:
            PARTS[sys.argv[2]](Path(sys.argv[1]), Path(folder))
    else:  # A process for each, so that none inherits another's caches and garbage.
        print("| what | measured | target |\n|---|---|---|", flush=True)
        for name in sys.argv[2:] or PARTS:
            subprocess.run([sys.executable, __file__, sys.argv[1], name], check=True)
