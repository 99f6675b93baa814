#pragma once

#include <socle/plugin/writers/sketch.h>
#include <socle/plugin/writers/vtk.h>

#include <filesystem>
#include <string>
#include <vector>

namespace socle {

inline constexpr std::string_view script_name = "view.py";

/// What the script picks cells by, in a piece of this name. "storey" counts the levels of slabs below a cell, so a
/// floor has the number of the columns and walls that carry it. Where floors stand over a raft, "on_soil" tells the two
/// apart.
[[nodiscard]] vtk::CellFields cell_fields(const model::Model& model, const std::string& name, const Piece& piece);

/// The script that opens a run in ParaView, view.py, is the same for all runs. What it shows is chosen here, and goes
/// into a JSON file, so that no name becomes code.
class ParaViewScript {
 public:
  explicit ParaViewScript(const model::Model& model) : model_(model) {}

  /// `sketch` is that of the step at `time` in the .pvd `file`. The script animates the `modes`, if there are any.
  void add(const std::string& name, const std::string& what, const std::string& file, int time, const Sketch& sketch,
           bool is_true_scale, const std::vector<NaturalMode>& modes);
  /// Into `staging`, from where the files will move to `folder`. Throws WriteError.
  void write(const std::filesystem::path& staging, const std::filesystem::path& folder) const;

 private:
  const model::Model& model_;
  std::vector<std::string> analyses_;  ///< in JSON
};

}  // namespace socle
