#pragma once

#include <socle/problems/model/results.h>

#include <string>
#include <vector>

/// VTK's XML files, as text.
namespace socle::vtk {

/// Whole numbers for each cell, by name.
using CellFields = std::map<std::string, std::vector<int>>;

/// A .vtu file, with its arrays in binary. An infinite value is drawn as the field's finite extreme.
[[nodiscard]] std::string grid(const Piece& piece, const CellFields& of_cells = {});

/// A .pvtu file that joins the ranks' shares of a piece.
[[nodiscard]] std::string parallel_grid(const Piece& piece, const std::vector<std::string>& files,
                                        const CellFields& of_cells = {});

struct DataSet {
  int time = 0, part = 0;
  std::string name, file;
};

/// A .pvd file.
[[nodiscard]] std::string collection(const std::vector<DataSet>& sets);

}  // namespace socle::vtk
