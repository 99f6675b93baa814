"""Draws the README's picture from the results of `make run`.

xvfb-run -a pvpython docs/pictures/tower_on_raft.py tower-on-raft.results/service.pvd docs/pictures/tower-on-raft.png
"""

import sys
from typing import Any

from paraview import simple

MAGNIFICATION = 100
INK = [0.1, 0.1, 0.1]


def block(source: Any, name: str, magnification: float) -> Any:
    """One kind of body, deformed."""
    chosen = simple.ExtractBlock(Input=source, Selectors=[f"//*[@label='{name}']"])
    merged = simple.MergeBlocks(Input=chosen, MergePoints=1)
    return simple.WarpByVector(Input=merged, Vectors=["POINTS", "displacement"], ScaleFactor=magnification)


def colour(source: Any, view: Any, field: str, title: str, preset: str, legend_at: list[float]) -> None:
    display = simple.Show(source, view)
    simple.ColorBy(display, ("POINTS", field))
    display.Ambient, display.Diffuse = 0.35, 0.7
    table = simple.GetColorTransferFunction(field)
    table.ApplyPreset(preset, True)
    table.RescaleTransferFunction(*source.PointData[field].GetRange())
    display.SetScalarBarVisibility(view, True)
    legend = simple.GetScalarBar(table, view)
    legend.Title, legend.ComponentTitle = title, ""
    legend.TitleColor = legend.LabelColor = INK
    legend.TitleFontSize = legend.LabelFontSize = 17
    legend.Orientation, legend.WindowLocation = "Horizontal", "Any Location"
    legend.Position, legend.ScalarBarLength = legend_at, 0.3
    legend.AutomaticLabelFormat, legend.AddRangeLabels, legend.LabelFormat = 0, 0, "%.0f"


def main(results: str, picture: str) -> None:
    view = simple.CreateRenderView(ViewSize=[1200, 760], OrientationAxesVisibility=0)
    view.UseColorPaletteForBackground, view.Background = 0, [1, 1, 1]
    source = simple.PVDReader(FileName=results)

    core = simple.Tube(Input=simple.ExtractSurface(Input=block(source, "members", MAGNIFICATION)), NumberofSides=40)
    core.Scalars, core.VaryRadius = ["POINTS", "radius"], "By Absolute Scalar"
    colour(core, view, "My", "moment in the core, kNm", "Viridis (matplotlib)", [0.04, 0.72])
    raft = block(source, "slabs", MAGNIFICATION)
    colour(raft, view, "mx", "moment in the raft, kNm/m", "Cool to Warm", [0.04, 0.56])
    ground = simple.Show(block(source, "soil", MAGNIFICATION), view)
    ground.ColorArrayName, ground.Position = ["POINTS", ""], [0, 0, -0.3]
    ground.AmbientColor = ground.DiffuseColor = [0.87, 0.82, 0.72]
    ground.Representation, ground.EdgeColor = "Surface With Edges", [0.7, 0.65, 0.56]
    plumb_line = simple.Show(simple.Line(Point1=[0, 0, 0], Point2=[0, 0, 90]), view)
    plumb_line.AmbientColor = plumb_line.DiffuseColor = INK

    caption = simple.Show(simple.Text(Text=f"Wind and weight, second order\nDisplacements x {MAGNIFICATION}"), view)
    caption.Color, caption.FontSize = INK, 20
    caption.WindowLocation, caption.Position = "Any Location", [0.04, 0.87]
    simple.Render(view)
    view.CameraPosition, view.CameraFocalPoint, view.CameraViewUp = [20, -210, 75], [-14, 0, 36], [0, 0, 1]
    simple.SaveScreenshot(picture, view)


if __name__ == "__main__":
    main(*sys.argv[1:])
