#pragma once

#include <socle/problems/model/results.h>

#include <string>
#include <vector>

/// VTK's XML files, as text.
namespace socle::vtk {

/// A .vtu file, with its arrays in binary. An infinite value is drawn as the field's finite extreme.
[[nodiscard]] std::string grid(const Piece& piece);

/// A .pvtu file that joins the ranks' shares of a piece.
[[nodiscard]] std::string parallel_grid(const Piece& piece, const std::vector<std::string>& files);

struct DataSet {
  int time = 0, part = 0;
  std::string name, file;
};

/// A .pvd file.
[[nodiscard]] std::string collection(const std::vector<DataSet>& sets);

}  // namespace socle::vtk
