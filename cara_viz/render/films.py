"""Every frame of a scene, as a GIF or an MP4, through the ffmpeg of imageio-ffmpeg."""

import subprocess
import tempfile
from pathlib import Path

import imageio_ffmpeg
from PIL import Image
from tqdm import tqdm

from cara_viz.render.stills import Plate
from cara_viz.scene.scene import Scene

_H264 = ["-vf", "pad=ceil(iw/2)*2:ceil(ih/2)*2", "-c:v", "libx264", "-pix_fmt", "yuv420p"]


def save_film(scene: Scene, path: Path, fps: float) -> None:
    """Write the film. Frames go to disk as they are drawn, so memory does not grow with them."""
    plate = Plate(scene)
    with tempfile.TemporaryDirectory() as folder:
        for frame in tqdm(range(scene.clock.frames), desc=path.name, unit="frame"):
            Image.fromarray(plate.pixels(frame)).save(
                Path(folder, f"{frame}.png"), compress_level=1
            )
        frames = ["-framerate", str(fps), "-i", "%d.png"]
        if path.suffix.lower() == ".mp4":
            _ffmpeg(folder, *frames, *_H264, "-movflags", "+faststart", str(path.resolve()))
        else:
            _ffmpeg(folder, *frames, "-vf", "palettegen", "palette.png")
            use_palette = ["-i", "palette.png", "-lavfi", "paletteuse=dither=none"]
            _ffmpeg(folder, *frames, *use_palette, str(path.resolve()))


def _ffmpeg(folder: str, *arguments: str) -> None:
    command = [imageio_ffmpeg.get_ffmpeg_exe(), "-y", "-nostdin", "-loglevel", "error", *arguments]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
    if done.returncode:
        raise OSError(f"ffmpeg could not write the film: {done.stderr.strip()}")
