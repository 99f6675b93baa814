#include <fmt/format.h>
#include <socle/plugin/reader/files/input_files.h>
#include <socle/problems/model/errors.h>
#include <socle/problems/model/limits.h>

#include <cerrno>
#include <cstring>
#include <fstream>

namespace socle {
namespace {

/// In blocks, since a pipe has no size, and no further than shows that the limit is passed.
std::string read_up_to(const std::filesystem::path& file, std::size_t limit) {
  std::ifstream stream(file, std::ios::binary);
  std::string text;
  std::string block(1 << 16, '\0');
  while (stream && text.size() <= limit) {
    stream.read(block.data(), std::ssize(block));
    text.append(block, 0, stream.gcount());
  }
  if (!stream && !stream.eof()) throw InputError(0, fmt::format("cannot read the file: {}", std::strerror(errno)));
  return text;
}

}  // namespace

const std::string& InputFiles::read(const std::filesystem::path& file, int megabytes) {
  const std::size_t limit = static_cast<std::size_t>(megabytes) << 20;
  auto found = bytes.find(file.string());
  if (found == bytes.end()) {
    if (!may_open) throw InputError(0, "cannot read the file");
    std::size_t total = 0;
    for (const auto& known : bytes) total += known.second.size();
    if (total >> 20 >= model::limits::all_files_megabytes)
      throw InputError(
          0, fmt::format("the model's files pass the limit of {} MB in all", model::limits::all_files_megabytes));
    found = bytes.emplace(file.string(), read_up_to(file, limit)).first;
  }
  if (found->second.size() > limit)
    throw InputError(0, fmt::format("the file's size is above the limit of {} MB", megabytes));
  return found->second;
}

}  // namespace socle
