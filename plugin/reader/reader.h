#pragma once

#include <socle/plugin/reader/files/input_files.h>
#include <socle/problems/model/errors.h>
#include <socle/problems/model/model.h>

#include <filesystem>
#include <string_view>
#include <vector>

namespace socle {

/// Several independent mistakes in one model. As an InputError it is the first of them.
class InputErrors : public InputError {
 public:
  static constexpr std::size_t most = 20;  ///< that one run reports

  explicit InputErrors(std::vector<InputError> all) : InputError(all.front()), all_(std::move(all)) {}
  [[nodiscard]] const std::vector<InputError>& all() const { return all_; }

 private:
  std::vector<InputError> all_;
};

/// Reads and validates a model. Throws InputError.
[[nodiscard]] model::Model read_model(const std::filesystem::path& file);

/// The same, with the model and the files that it names taken from `files`.
[[nodiscard]] model::Model read_model(const std::filesystem::path& file, InputFiles& files);

/// The same for a model's text. Paths in it are relative to the folder of `file`.
[[nodiscard]] model::Model parse_model(std::string_view text, const std::filesystem::path& file = "model.toml");

}  // namespace socle
