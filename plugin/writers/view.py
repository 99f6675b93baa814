"""Opens the results of a socle run in ParaView: deformed, coloured, and with members and piles as tubes.

paraview view.py                  a layout for each analysis
pvpython view.py [FOLDER]         saves a picture of each, in the results folder or in FOLDER
pvpython view.py FOLDER STOREY    the same for one storey, counted from 0 at the lowest slab
xvfb-run -a pvpython view.py      the same without a screen

In the window, the filter "pick storeys" shows those between its lower and its upper threshold.
A modal analysis vibrates when you press play, and the filter "pick mode" says in which mode. Without a window, each of
its first modes is saved as a picture and as a film.
The analyses, with their fields and magnifications, are listed in paraview/views.json.
"""

import json
import math
import os
import sys
from pathlib import Path
from typing import Any

import paraview
from paraview import simple

WRITTEN_TO = b""
SIZE = [1400, 900]
FRAMES = 24  # of one cycle
MOST_MODES = 6
INK = [0.12, 0.14, 0.17]
GREY = [0.72, 0.74, 0.77]
EARTH = [0.87, 0.82, 0.72]
# From zero to the largest magnitude, with a hue for each kind of body; or, as in the report, from negative to positive.
RAMPS = {
    "members": ["c9ced6", "f0c27a", "dd7a35", "9c2a20"],
    "slabs": ["eef4fa", "aad0e6", "4a94c6", "144c8c"],
    "floors": ["eef4fa", "aad0e6", "4a94c6", "144c8c"],
    "rafts": ["e8f3f2", "9fd0cb", "459c97", "145a5a"],
    "walls": ["efeaf5", "c3b1dd", "8663b5", "45217a"],
    "piles": ["d5e8cf", "7fbf86", "2c8a55", "0d4a2f"],
    "soil": ["f1e9d6", "d9c399", "a9855a", "5e4429"],
}
SIGNED = ["981e26", "e27050", "fac49e", "efefef", "aad0e6", "4a94c6", "144c8c"]


def results_folder() -> Path:
    """Beside this file. ParaView's window does not say where that is, but its command line may."""
    command = Path("/proc/self/cmdline")
    arguments = os.fsdecode(command.read_bytes()).split("\0") if command.exists() else []
    for name in (globals().get("__file__", ""), *(argument.removeprefix("--script=") for argument in arguments)):
        if name.endswith(".py") and (Path(name).resolve().parent / "paraview" / "views.json").is_file():
            return Path(name).resolve().parent
    return Path(os.fsdecode(WRITTEN_TO))


def literal(text: str) -> str:
    """ParaView takes $...$ for mathematics, and | for a break between columns."""
    return text.replace("$", "\\$").replace("|", "\u00a6")


def picked(source: Any, field: str, low: int, high: int, name: str) -> Any:
    """By way of a surface, since ParaView 5.11 can crash on the threshold of an unstructured grid."""
    surface = simple.ExtractSurface(Input=source, registrationName=f"by {field}")
    return simple.Threshold(
        Input=surface, Scalars=["CELLS", field], LowerThreshold=low, UpperThreshold=high, registrationName=name
    )


def swing(warp: Any, magnification: float) -> None:
    """Lets the scene's animation take a deformed shape through one cycle."""
    scene = simple.GetAnimationScene()
    scene.PlayMode, scene.NumberOfFrames, scene.Loop = "Sequence", FRAMES + 1, int(paraview.fromGUI)
    simple.GetAnimationTrack("ScaleFactor", index=0, proxy=warp).KeyFrames = [
        simple.CompositeKeyFrame(KeyTime=i / FRAMES, KeyValues=[magnification * math.cos(2 * math.pi * i / FRAMES)])
        for i in range(FRAMES + 1)
    ]


def surface_of(source: Any, body: dict[str, Any], magnification: float, swings: bool) -> Any:
    kind = body["kind"]
    piece = "slabs" if kind in ("floors", "rafts") else kind
    # A file with one kind of body has no blocks.
    has_blocks = source.GetDataInformation().DataInformation.IsCompositeDataSet()
    if has_blocks:
        source = simple.ExtractBlock(Input=source, Selectors=[f"//*[@label='{piece}']"], registrationName=kind)
    if piece != kind:
        source = picked(source, "on_soil", int(kind == "rafts"), int(kind == "rafts"), f"{kind} alone")
    if has_blocks:
        source = simple.MergeBlocks(Input=source, MergePoints=0, registrationName=f"{kind} merged")
    shown = simple.WarpByVector(Input=source, ScaleFactor=magnification, registrationName=f"{kind} deformed")
    shown.Vectors = ["POINTS", "displacement"]
    if swings:
        swing(shown, magnification)
    if kind not in ("members", "piles"):
        return shown
    radius = f"max({'radius' if kind == 'members' else 'diameter / 2'}, {body['least_radius']:.12f})"
    sized = simple.Calculator(Input=shown, Function=radius, ResultArrayName="tube", registrationName=f"{kind} sized")
    lines = simple.ExtractSurface(Input=sized, registrationName=f"{kind} lines")
    tubes = simple.Tube(Input=lines, NumberofSides=body["sides"], Capping=1, registrationName=f"{kind} tubes")
    tubes.Scalars, tubes.VaryRadius = ["POINTS", "tube"], "By Absolute Scalar"
    return tubes


def colour(display: Any, view: Any, body: dict[str, Any], row: int, vibrates: bool) -> None:
    simple.ColorBy(display, ("POINTS", body["field"], *body["component"]), separate=True)
    table = simple.GetColorTransferFunction(body["field"], display, separate=True)
    low, high = body["range"]
    if vibrates:  # the range is that of the first mode, and the others go either way
        low, high = min(low, -high), max(high, -low)
    ramp = SIGNED if low == -high else RAMPS[body["kind"]][:: 1 if high > -low else -1]
    table.ColorSpace = "Lab"
    table.RGBPoints = [x for i, rgb in enumerate(ramp) for x in (i, *(c / 255 for c in bytes.fromhex(rgb)))]
    table.AutomaticRescaleRangeMode = "Never"
    table.RescaleTransferFunction(low, high)
    display.SetScalarBarVisibility(view, True)
    legend = simple.GetScalarBar(table, view)
    legend.Title, legend.ComponentTitle = literal(body["label"]), ""
    legend.TitleColor = legend.LabelColor = INK
    legend.TitleFontSize, legend.LabelFontSize = 17, 15
    legend.AutoOrient, legend.Orientation, legend.WindowLocation = 0, "Horizontal", "Any Location"
    legend.Position, legend.ScalarBarLength = [0.035, 0.76 - 0.125 * row], 0.21
    legend.AutomaticLabelFormat, legend.AddRangeLabels = 0, 0
    legend.LabelFormat = "%.6g" if 1e-3 < max(high, -low) < 1e6 else "%.3g"
    legend.UseCustomLabels, legend.CustomLabels = 1, [low, (low + high) / 2, high]


def aim(view: Any, analysis: dict[str, Any]) -> None:
    """Fits the structure into the view, to the right of the legends."""
    centre, toward, right = analysis["centre"], analysis["toward"], analysis["right"]
    height = 0.6 * max(analysis["height"], analysis["width"] * SIZE[1] / (0.76 * SIZE[0]))
    focus = [c - 0.4 * height * r for c, r in zip(centre, right, strict=True)]
    view.CameraParallelProjection, view.CameraParallelScale = 1, height
    view.CameraFocalPoint, view.CenterOfRotation, view.CameraViewUp = focus, centre, [0, 0, 1]
    view.CameraPosition = [f + 8 * height * t for f, t in zip(focus, toward, strict=True)]


def show(folder: Path, title: str, analysis: dict[str, Any], storey: int | None) -> Any:
    view = simple.CreateRenderView(ViewSize=SIZE, OrientationAxesLabelColor=INK)
    view.UseColorPaletteForBackground, view.Background = 0, [1, 1, 1]
    source = simple.PVDReader(FileName=str(folder / analysis["file"]), registrationName=analysis["file"])
    source.UpdatePipeline(analysis["time"])
    view.ViewTime = analysis["time"]
    if analysis["frequencies"]:
        source = simple.ForceTime(Input=source, ForcedTime=analysis["time"], registrationName="pick mode")
        source.UpdatePipeline(analysis["time"])
    if analysis["storeys"] > 1:
        low, high = (0, analysis["storeys"]) if storey is None else (storey, storey)
        source = picked(source, "storey", low, high, "pick storeys")
        source.UpdatePipeline(analysis["time"])
    row = 0
    for body in analysis["bodies"]:
        surface = surface_of(source, body, analysis["magnification"], bool(analysis["frequencies"]))
        surface.UpdatePipeline(analysis["time"])
        if surface.GetDataInformation().GetNumberOfCells() == 0:
            continue
        display = simple.Show(surface, view)
        display.Ambient, display.Diffuse = 0.35, 0.7
        display.Opacity = 0.55 if body["kind"] == "soil" else 1  # it would hide piles and sunken slabs
        if body["field"]:
            colour(display, view, body, row, bool(analysis["frequencies"]))
            row += 1
        else:
            display.ColorArrayName = ["POINTS", ""]
            display.AmbientColor = display.DiffuseColor = EARTH if body["kind"] == "soil" else GREY
    text = simple.Text(Text=literal(f"{title}\n{analysis['caption']}"), registrationName="caption")
    caption = simple.Show(text, view)
    caption.Color, caption.FontSize, caption.Justification = INK, 20, "Left"
    caption.WindowLocation, caption.Position = "Any Location", [0.025, 0.925]
    aim(view, analysis)
    if storey is not None:
        view.ResetCamera()
        aim(view, analysis | {"centre": list(view.CameraFocalPoint), "height": 0.6 * analysis["width"]})
    return view


def save(view: Any, folder: Path, name: str) -> None:
    """A picture in the results folder joins socle's list of files, so that the next run removes it."""
    picture = Path(sys.argv[1]) / name if len(sys.argv) > 1 else folder / name
    own_files = folder / ".socle-files"
    if len(sys.argv) == 1 and own_files.is_file() and name not in own_files.read_text("utf-8").splitlines():
        if picture.exists():
            sys.exit(f"{picture} is in the way; move it, or name another folder")
        with own_files.open("a", encoding="utf-8") as stream:
            stream.write(name + "\n")
    picture.parent.mkdir(parents=True, exist_ok=True)
    if picture.suffix == ".png":
        simple.SaveScreenshot(str(picture), view, ImageResolution=SIZE)
    else:
        simple.SaveAnimation(str(picture), view, ImageResolution=SIZE, FrameRate=16, FrameWindow=[0, FRAMES - 1])
    print(picture)


def views_of(analysis: dict[str, Any], is_batch: bool) -> list[tuple[dict[str, Any], list[str]]]:
    """Each with the files to which it is saved."""
    stem = Path(analysis["file"]).stem
    if not is_batch or not analysis["frequencies"]:
        return [(analysis, [f"{stem}.png"])]
    return [
        (
            analysis | {"time": mode, "caption": f"{analysis['name']}: mode {mode}, frequency {frequency:.4g}"},
            [f"{stem}{'' if mode == 1 else f'.{mode}'}.png", f"{stem}.{mode}.ogv"],
        )
        for mode, frequency in enumerate(analysis["frequencies"][:MOST_MODES], 1)
    ]


def main() -> None:
    folder = results_folder()
    run = json.loads((folder / "paraview" / "views.json").read_text("utf-8"))
    is_batch = not paraview.fromGUI
    storey = None
    if is_batch and len(sys.argv) > 2:
        storeys = max((analysis["storeys"] for analysis in run["analyses"]), default=0)
        if storeys < 2 or sys.argv[2] not in map(str, range(storeys + 1)):
            sys.exit(f"{sys.argv[2]} is no storey; the model has slabs on {storeys} levels, which count from 0")
        storey = int(sys.argv[2])
    simple._DisableFirstRenderCameraReset()
    views = [view for analysis in run["analyses"] for view in views_of(analysis, is_batch)]
    # A film moves the time of the whole scene, so the other pictures go first.
    for number, (analysis, names) in enumerate(sorted(views, key=lambda view: bool(view[0]["frequencies"]))):
        view = show(folder, run["title"], analysis, storey)
        if is_batch:
            for name in names:
                save(view, folder, name)
            if number > 0:  # a virtual screen restarts when its last window closes
                simple.Delete(view)
        else:
            simple.AssignViewToLayout(view, simple.CreateLayout(analysis["name"]))


main()
