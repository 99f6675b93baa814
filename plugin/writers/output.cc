#include <fmt/format.h>
#include <socle/plugin/writers/csv.h>
#include <socle/plugin/writers/output.h>
#include <socle/plugin/writers/paraview_script.h>
#include <socle/plugin/writers/report/html.h>
#include <socle/plugin/writers/results_folder.h>
#include <socle/plugin/writers/summary.h>
#include <socle/plugin/writers/vtk.h>

#include <algorithm>
#include <fstream>
#include <set>

namespace socle {
namespace {

void write_together(const Communicator& communicator, const std::function<void()>& work) {
  try {
    communicator.run_collectively(work);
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

/// Draws each picture once, and hands it to all that need it.
class Writers {
 public:
  Writers(const Finished& run, std::filesystem::path staging, const Communicator& communicator)
      : run_(run),
        staging_(std::move(staging)),
        communicator_(communicator),
        names_(collection_names(run.model)),
        tables_(run.model, staging_ / tables_folder_name),
        script_(run.model),
        envelopes_(run.model.envelopes.size()) {
    on_first_rank([&] { report_.emplace(run.model, run.results, run.json); });
  }

  void write_analysis(int index) {
    const AnalysisResult& result = run_.results.analyses[index];
    const bool has_modes = result.type == model::AnalysisType::buckling || result.type == model::AnalysisType::modal;
    on_first_rank([&] { tables_.add(result); });
    std::vector<vtk::DataSet> sets;
    for (int step = 0; step < result.pictures; ++step) {
      const Picture picture = result.picture_of(step);
      const int time = has_modes ? step + 1 : step;
      write_picture(picture, names_[index], time, sets);
      if (has_modes ? step >= report::Report::most_modes : step + 1 < result.pictures) continue;
      const Sketch sketch =
          sketch_of(run_.model, picture, report::Report::has_figures(run_.model, index), communicator_);
      write_together(communicator_, [&] { widen_envelopes(index, picture); });
      on_first_rank([&] {
        report_->add(index, step, sketch);
        if (has_state(result)) tables_.add_members(result.name, sketch.members);
        if (has_modes && step > 0) return;
        std::string what(model::analysis_type_names[static_cast<int>(result.type)]);
        if (!result.factors.empty()) what += fmt::format(", first factor {:.4g}", result.factors[0].value);
        if (!result.modes.empty()) what += fmt::format(", first frequency {:.4g}", result.modes[0].frequency.value);
        if (result.failure) what += ", NO ANSWER";
        script_.add(result.name, what, names_[index], time, sketch, result.type == model::AnalysisType::nonlinear,
                    result.modes);
      });
    }
    if (result.pictures > 0) on_first_rank([&] { write_soon(staging_ / names_[index], vtk::collection(sets)); });
  }

  /// After all analyses.
  void write_envelope(int index) {
    const EnvelopeResult& result = run_.json.envelopes()[index];
    on_first_rank([&] { tables_.add(result); });
    if (!result.has_fields) return;
    const std::string& name = names_[run_.model.analyses.size() + index];
    std::vector<vtk::DataSet> sets;
    write_picture(envelopes_[index].picture(), name, 0, sets);
    const Sketch sketch =
        sketch_of(run_.model, envelopes_[index].picture(), index < report::Report::most_drawn, communicator_);
    on_first_rank([&] {
      write_soon(staging_ / name, vtk::collection(sets));
      report_->add_envelope(index, sketch);
      tables_.add_members(run_.model.envelopes[index], sketch.members);
      script_.add(result.name, "envelope", name, 0, sketch, false, {});
    });
  }

  void finish(const std::filesystem::path& folder) {
    on_first_rank([&] {
      script_.write(staging_, folder);
      write_soon(staging_ / report::file_name, report_->html(run_.verdict, run_.cross_checks));
    });
    write_together(communicator_, [&] {
      tables_.flush();
      std::ranges::for_each(unflushed_, sync_to_disk);
    });
  }

 private:
  void on_first_rank(const std::function<void()>& work) const {
    write_together(communicator_, [&] {
      if (communicator_.is_first()) work();
    });
  }

  /// The disk works while the next picture is drawn, and `finish` waits for it.
  void write_soon(const std::filesystem::path& file, std::string_view contents) {
    start_writing(file, contents);
    unflushed_.push_back(file);
  }

  /// Writes this rank's share of a piece, and on the first rank the .pvtu. False if no rank has any of it.
  bool write_piece(const Piece& piece, const vtk::CellFields& of_cells, const std::string& stem) {
    std::vector<double> has_share(communicator_.size());
    has_share[communicator_.rank()] = piece.connectivity.empty() ? 0 : 1;
    communicator_.sum(has_share);
    const auto file_of = [&stem](int rank) { return fmt::format("{}.{}.vtu", stem, rank); };
    std::vector<std::string> files;
    for (int rank = 0; rank < communicator_.size(); ++rank)
      if (has_share[rank] > 0) files.push_back(file_of(rank));
    if (files.empty()) return false;
    const std::filesystem::path folder = staging_ / pieces_folder_name;
    write_together(communicator_, [&] {
      if (!piece.connectivity.empty()) write_soon(folder / file_of(communicator_.rank()), vtk::grid(piece, of_cells));
      if (communicator_.is_first()) write_soon(folder / (stem + ".pvtu"), vtk::parallel_grid(piece, files, of_cells));
    });
    return true;
  }

  void write_picture(const Picture& picture, const std::filesystem::path& collection, int time,
                     std::vector<vtk::DataSet>& sets) {
    int part = 0;
    for (const auto& [name, piece] : picture) {
      const std::string stem = fmt::format("{}.{}.{}", collection.stem().string(), name, time);
      if (write_piece(piece, cell_fields(run_.model, name, piece), stem))
        sets.push_back({time, part++, name, fmt::format("{}/{}.pvtu", pieces_folder_name, stem)});
    }
  }

  void widen_envelopes(int analysis, const Picture& picture) {
    for (std::size_t i = 0; i < envelopes_.size(); ++i) {
      const std::vector<int>& own = run_.model.envelopes[i].analyses;
      if (const auto found = std::ranges::find(own, analysis);
          found != own.end() && run_.json.envelopes()[i].has_fields)
        envelopes_[i].include(picture, static_cast<int>(found - own.begin()));
    }
  }

  const Finished& run_;
  std::filesystem::path staging_;
  const Communicator& communicator_;
  std::vector<std::string> names_;
  CsvTables tables_;
  ParaViewScript script_;
  std::optional<report::Report> report_;
  std::vector<PictureEnvelope> envelopes_;
  std::vector<std::filesystem::path> unflushed_;  ///< this rank's
};

}  // namespace

std::vector<std::string> collection_names(const model::Model& model) {
  const auto folded = [](std::string name) {
    for (char& c : name)
      if ('A' <= c && c <= 'Z') c += 'a' - 'A';
    return name;
  };
  std::vector<std::string> names;
  std::set<std::string> taken;
  const auto add = [&](const std::string& given) {
    const std::string stem = file_stem_for(given);
    std::string name = stem + ".pvd";
    for (int copy = 2; !taken.insert(folded(name)).second; ++copy) name = fmt::format("{}-{}.pvd", stem, copy);
    names.push_back(name);
  };
  for (const model::Analysis& analysis : model.analyses) add(analysis.name);
  for (const model::Envelope& envelope : model.envelopes) add(envelope.name);
  return names;
}

void check_output(const model::Model& model, const std::filesystem::path& folder, const Communicator& communicator) {
  std::optional<ResultsFolder> held;
  write_together(communicator, [&] {
    if (!communicator.is_first()) return;
    const ResultsFolder& trial = held.emplace(folder);
    for (const std::string_view name :
         {results_file_name, report::file_name, script_name, pieces_folder_name, tables_folder_name})
      trial.check_free(std::string(name));
    for (const char* name : CsvTables::file_names) trial.check_free(fmt::format("{}/{}", tables_folder_name, name));
    for (const std::string& name : collection_names(model)) trial.check_free(name);
  });
  // Each rank will write its share there, so each must reach the staging folder that the first has just made.
  write_together(communicator, [&] {
    try {
      write_file(ResultsFolder::staging_of(folder) / pieces_folder_name / std::to_string(communicator.rank()), "trial");
    } catch (const WriteError& error) {
      if (communicator.is_first()) throw;
      throw WriteError(
          fmt::format("{}; rank {} must see the same results folder as the first", error.what(), communicator.rank()));
    }
  });
}

void write_output(const Finished& run, const std::filesystem::path& folder, const Communicator& communicator,
                  const Listener& progress) {
  std::optional<ResultsFolder> target;
  write_together(communicator, [&] {
    if (communicator.is_first()) target.emplace(folder);
  });
  const std::filesystem::path staging = ResultsFolder::staging_of(folder);
  Writers writers(run, staging, communicator);
  const int analyses = static_cast<int>(run.model.analyses.size());
  for (int i = 0; i < analyses; ++i) {
    progress("writing " + run.model.analyses[i].name, 1.0 * i / analyses);
    writers.write_analysis(i);
  }
  for (int i = 0; i < std::ssize(run.model.envelopes); ++i) writers.write_envelope(i);
  writers.finish(folder);
  write_together(communicator, [&] {
    if (!target) return;
    write_file(staging / results_file_name, run.json.text(run.facts(), run.results.warnings));
    target->publish();
  });
}

void write_check_page(const model::Model& model, const model::Connections& connections,
                      const std::filesystem::path& file) {
  std::error_code ignored;
  if (std::filesystem::is_regular_file(file, ignored)) {
    std::string start(report::Page::start.size(), '\0');
    std::ifstream(file, std::ios::binary).read(start.data(), std::ssize(start));
    if (start != report::Page::start && std::filesystem::file_size(file, ignored) > 0)
      throw WriteError(
          fmt::format("cannot write {}: a file that socle did not write is in the way; move it, or give another --out",
                      file.string()));
  }
  replace_file(file, report::check_page(model, connections));
}

}  // namespace socle
