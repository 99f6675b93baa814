#include <fmt/format.h>
#include <socle/plugin/writers/output.h>
#include <socle/plugin/writers/results_folder.h>
#include <socle/plugin/writers/vtk.h>

#include <set>

namespace socle {
namespace {

void write_together(const Team& team, const std::function<void()>& work) {
  try {
    team.together(work);
  } catch (const std::runtime_error& error) {
    throw WriteError(error.what());
  }
}

std::string file_stem_for(std::string name) {
  for (char& c : name)
    if (std::string_view(R"(/\:*?"<>|)").find(c) != std::string_view::npos) c = '_';
  // Not hidden, and not taken for an option.
  if (name.starts_with('.') || name.starts_with('-')) name.front() = '_';
  return name;
}

/// Writes this rank's share of a piece, and on the first rank the .pvtu. False if no rank has any of it.
bool write_piece(const Piece& piece, const std::filesystem::path& folder, const std::string& stem, const Team& team) {
  std::vector<double> has_share(team.size());
  has_share[team.rank()] = piece.connectivity.empty() ? 0 : 1;
  team.sum(has_share);
  const auto file_of = [&stem](int rank) { return fmt::format("{}.{}.vtu", stem, rank); };
  std::vector<std::string> files;
  for (int rank = 0; rank < team.size(); ++rank)
    if (has_share[rank] > 0) files.push_back(file_of(rank));
  if (files.empty()) return false;
  write_together(team, [&] {
    if (!piece.connectivity.empty()) write_file(folder / file_of(team.rank()), vtk::grid(piece));
    if (team.is_first()) write_file(folder / (stem + ".pvtu"), vtk::parallel_grid(piece, files));
  });
  return true;
}

void write_pictures(const AnalysisResult& result, const std::filesystem::path& collection, const Team& team) {
  // Modes are counted from 1.
  const int first_time = result.type == model::AnalysisType::buckling ? 1 : 0;
  std::vector<vtk::DataSet> sets;
  for (int step = 0; step < result.pictures; ++step) {
    int part = 0;
    for (const auto& [name, piece] : result.picture_of(step)) {
      const std::string stem = fmt::format("{}.{}.{}", collection.stem().string(), name, first_time + step);
      if (write_piece(piece, collection.parent_path() / pieces_folder_name, stem, team))
        sets.push_back({first_time + step, part++, name, fmt::format("{}/{}.pvtu", pieces_folder_name, stem)});
    }
  }
  write_together(team, [&] {
    if (team.is_first()) write_file(collection, vtk::collection(sets));
  });
}

}  // namespace

std::vector<std::string> collection_names(const model::Model& model) {
  const auto folded = [](std::string name) {
    for (char& c : name)
      if ('A' <= c && c <= 'Z') c += 'a' - 'A';
    return name;
  };
  std::vector<std::string> names;
  std::set<std::string> taken;
  for (const model::Analysis& analysis : model.analyses) {
    const std::string stem = file_stem_for(analysis.name);
    std::string name = stem + ".pvd";
    for (int copy = 2; !taken.insert(folded(name)).second; ++copy) name = fmt::format("{}-{}.pvd", stem, copy);
    names.push_back(name);
  }
  return names;
}

void check_output(const model::Model& model, const std::filesystem::path& folder, const Team& team) {
  write_together(team, [&] {
    if (!team.is_first()) return;
    const ResultsFolder trial(folder);
    trial.check_free(std::string(results_file_name));
    trial.check_free(std::string(pieces_folder_name));
    for (const std::string& name : collection_names(model)) trial.check_free(name);
  });
}

void write_output(const model::Model& model, const Results& results, const std::function<std::string()>& json,
                  const std::filesystem::path& folder, const Team& team) {
  std::optional<ResultsFolder> target;
  write_together(team, [&] {
    if (team.is_first()) target.emplace(folder);
  });
  const std::filesystem::path staging = ResultsFolder::staging_of(folder);
  const std::vector<std::string> names = collection_names(model);
  for (std::size_t i = 0; i < names.size(); ++i)
    if (results.analyses[i].pictures > 0) write_pictures(results.analyses[i], staging / names[i], team);
  write_together(team, [&] {
    if (!target) return;
    write_file(staging / results_file_name, json());
    target->publish();
  });
}

}  // namespace socle
