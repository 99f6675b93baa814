#include <fcntl.h>
#include <fmt/format.h>
#include <socle/plugin/writers/files.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <cstring>
#include <utility>

namespace socle {
namespace {

/// Pipes, terminals and the folders of some file systems have nothing to flush, and say so with an error.
bool flush_descriptor(const Descriptor& descriptor) {
  return fsync(descriptor.number()) == 0 || errno == EINVAL || errno == ENOTSUP;
}

int open_to_write(const std::filesystem::path& file, int flags) {
  return open(file.c_str(), O_WRONLY | O_CREAT | O_CLOEXEC | flags, 0666);
}

/// `name` is for the message.
void write_and_close(Descriptor& file, std::string_view contents, const std::filesystem::path& name,
                     bool waits = true) {
  if (file.number() < 0) fail_to_write(name, std::strerror(errno));
  while (!contents.empty()) {
    const ssize_t count = write(file.number(), contents.data(), contents.size());
    if (count < 0 && errno != EINTR) fail_to_write(name, std::strerror(errno));
    if (count > 0) contents.remove_prefix(count);
  }
  if (!waits) sync_file_range(file.number(), 0, 0, SYNC_FILE_RANGE_WRITE);  // only a hint
  if ((waits && !flush_descriptor(file)) || !file.close()) fail_to_write(name, std::strerror(errno));
}

/// Bit n is set once signal n has come.
std::atomic<unsigned> deferred_signals = 0;

}  // namespace

void fail_to_write(const std::filesystem::path& path, const std::string& cause) {
  throw WriteError(fmt::format("cannot write {}: {}", path.string(), cause));
}

void write_file(const std::filesystem::path& file, std::string_view contents) {
  Descriptor descriptor(open_to_write(file, O_TRUNC));
  write_and_close(descriptor, contents, file);
}

void start_writing(const std::filesystem::path& file, std::string_view contents, std::ios::openmode mode) {
  Descriptor descriptor(open_to_write(file, mode == std::ios::app ? O_APPEND : O_TRUNC));
  write_and_close(descriptor, contents, file, false);
}

bool create_file(const std::filesystem::path& file, std::string_view contents) {
  const DeferredSignals deferred;
  Descriptor descriptor(open_to_write(file, O_EXCL));
  if (descriptor.number() < 0 && errno == EEXIST) return false;
  if (descriptor.number() < 0) fail_to_write(file, std::strerror(errno));
  try {
    write_and_close(descriptor, contents, file);
  } catch (const WriteError&) {
    unlink(file.c_str());
    throw;
  }
  sync_to_disk(std::filesystem::absolute(file).parent_path());
  return true;
}

void replace_file(const std::filesystem::path& file, std::string_view contents) {
  namespace fs = std::filesystem;
  fs::path draft;
  std::error_code ignored;
  try {
    // A device or a pipe cannot be renamed over, nor can a file in a folder that is closed to us.
    const bool is_there = fs::exists(fs::symlink_status(file));
    if (is_there && !fs::is_regular_file(file)) return write_file(file, contents);
    const fs::path target = is_there ? fs::canonical(file) : fs::absolute(file);
    if (access(target.parent_path().c_str(), W_OK) != 0) return write_file(file, contents);
    if (is_there && access(target.c_str(), W_OK) != 0) fail_to_write(file, std::strerror(errno));

    const DeferredSignals deferred;
    draft = target.parent_path() / fmt::format(".socle-draft-{}", getpid());
    fs::remove(draft);
    Descriptor descriptor(open_to_write(draft, O_EXCL));
    if (is_there) fs::permissions(draft, fs::status(target).permissions(), ignored);  // not every file system has them
    write_and_close(descriptor, contents, file);
    fs::rename(draft, target);
    sync_to_disk(target.parent_path());
  } catch (const fs::filesystem_error& error) {
    fs::remove(draft, ignored);
    fail_to_write(file, error.code().message());
  } catch (const WriteError&) {
    fs::remove(draft, ignored);
    throw;
  }
}

void sync_to_disk(const std::filesystem::path& path) {
  const Descriptor descriptor(open(path.c_str(), O_RDONLY | O_CLOEXEC));
  // A folder may let us in and not let us read it.
  if (descriptor.number() < 0 ? errno != EACCES : !flush_descriptor(descriptor))
    fail_to_write(path, std::strerror(errno));
}

Descriptor::~Descriptor() {
  if (number_ >= 0) ::close(number_);
}

bool Descriptor::close() { return ::close(std::exchange(number_, -1)) == 0; }

DeferredSignals::DeferredSignals() {
  struct sigaction defer {};
  defer.sa_handler = [](int signal) { deferred_signals |= 1U << signal; };
  defer.sa_flags = SA_RESTART;
  for (std::size_t i = 0; i < signals.size(); ++i) sigaction(signals[i], &defer, &before_[i]);
}

DeferredSignals::~DeferredSignals() {
  for (std::size_t i = 0; i < signals.size(); ++i) sigaction(signals[i], &before_[i], nullptr);
  const unsigned come = deferred_signals.exchange(0);
  for (const int signal : signals)
    if ((come >> signal & 1U) != 0) std::raise(signal);
}

}  // namespace socle
