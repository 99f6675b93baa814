#pragma once

#include <socle/plugin/reader/entry.h>
#include <socle/plugin/reader/files/csv.h>
#include <socle/plugin/reader/files/dxf.h>
#include <socle/plugin/reader/files/input_files.h>
#include <socle/problems/model/errors.h>

namespace socle::reader {

/// Refuses `file`, the entry that names a file, for a mistake at a line of that file.
[[noreturn]] void refuse_within(const Entry& file, const std::string& context, const InputError& mistake);

/// Runs a step whose InputErrors have the lines of the file that `file` names.
template <class Step>
decltype(auto) within_file(const Entry& file, const std::string& context, const Step& step) {
  try {
    return step();
  } catch (const InputError& mistake) {
    refuse_within(file, context, mistake);
  }
}

/// The files that a model names. Each is parsed once, and one that was refused throws Echo from then on.
class Attachments {
 public:
  explicit Attachments(InputFiles& files) : files_(files) {}

  std::filesystem::path folder;  ///< of the model

  [[nodiscard]] std::filesystem::path path(const Entry& file) const { return folder / file.text(); }
  const std::string& bytes(const Entry& file, int megabytes);
  csv::Sheet& sheet(const Entry& file, int most_rows, csv::Subject subject = csv::Subject::places);
  const dxf::Drawing& drawing(const Entry& file);
  const dxf::Shown& shown(const Entry& file, const Entry& layer, int most_edges);

  void warn_of_unused_columns(std::vector<std::string>& warnings) const;

 private:
  InputFiles& files_;
  std::map<std::pair<std::string, csv::Subject>, std::optional<csv::Sheet>> sheets_;
  std::map<std::string, std::optional<dxf::Drawing>> drawings_;
  std::map<std::pair<std::string, std::string>, std::optional<dxf::Shown>> layers_;
};

}  // namespace socle::reader
