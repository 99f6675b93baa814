#pragma once

#include <filesystem>
#include <map>
#include <string>

namespace socle {

/// The bytes of a model and of the files that it names. Each is read once, so that all who use it see the same.
struct InputFiles {
  std::map<std::string, std::string> bytes;  ///< by path
  bool may_open = true;                      ///< otherwise only those in `bytes` exist

  /// Throws InputError, with no line, if the file cannot be read or is larger than `megabytes`.
  const std::string& read(const std::filesystem::path& file, int megabytes);
};

}  // namespace socle
