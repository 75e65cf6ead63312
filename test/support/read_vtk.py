"""Prints as JSON what VTK itself makes of each file named: its size, and its values inside the cells."""
import json
import sys

from vtkmodules.vtkCommonCore import reference
from vtkmodules.vtkFiltersVerdict import vtkCellSizeFilter
from vtkmodules.vtkIOXML import vtkXMLImageDataReader, vtkXMLPUnstructuredGridReader, vtkXMLUnstructuredGridReader

NAMES = ["velocity", "pressure", "vorticity"]
READERS = {"vti": vtkXMLImageDataReader, "vtu": vtkXMLUnstructuredGridReader, "pvtu": vtkXMLPUnstructuredGridReader}
INSIDE = [(0.13, 0.29, 0.41), (0.55, 0.07, 0.21)]


def interpolate(data, cell, parametric):
    point, weights = [0.0] * 3, [0.0] * cell.GetNumberOfPoints()
    cell.EvaluateLocation(reference(0), parametric, point, weights)
    sample = {"point": point}
    for name in NAMES:
        array = data.GetPointData().GetArray(name)
        sample[name] = [
            sum(weight * array.GetComponent(cell.GetPointId(i), c) for i, weight in enumerate(weights))
            for c in range(array.GetNumberOfComponents())
        ]
    return sample


def describe(path):
    image = path.endswith(".vti")
    reader = READERS[path.rsplit(".", 1)[1]]()
    reader.SetFileName(path)
    sizes = vtkCellSizeFilter()
    sizes.SetInputConnection(reader.GetOutputPort())
    sizes.Update()
    data = sizes.GetOutput()
    cells = range(data.GetNumberOfCells())
    dimension = data.GetCell(0).GetCellDimension()
    measures = data.GetCellData().GetArray("Area" if dimension == 2 else "Volume")
    # An image is linear between its points, so only they are exact.
    places = [(0, 0, 0), (1, 1, 1)] if image else INSIDE
    return {
        "time": data.GetFieldData().GetArray("TimeValue").GetValue(0),
        "cellType": data.GetCell(0).GetClassName(),
        "measures": [measures.GetValue(i) for i in cells],
        "samples": [
            interpolate(data, data.GetCell(i), [*place[:dimension], 0][:3])
            for i in cells[:: 1 + len(cells) // 100]
            for place in places
        ],
    }


print(json.dumps([describe(path) for path in sys.argv[1:]]))
