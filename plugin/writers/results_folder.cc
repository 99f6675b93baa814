#include <fcntl.h>
#include <fmt/format.h>
#include <socle/plugin/writers/results_folder.h>
#include <sys/file.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cstring>
#include <fstream>

namespace socle {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view list_name = ".socle-files";
constexpr std::string_view staging_name = ".socle-staging";

bool is_subfolder(const std::string& name) { return std::ranges::count(subfolder_names, name) > 0; }

/// What lies in the folder and in socle's subfolders, apart from socle's bookkeeping.
std::set<std::string> files_in(const fs::path& folder) {
  std::set<std::string> names;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder)) {
    const fs::path name = entry.path().filename();
    if (is_subfolder(name.string()) && fs::is_directory(entry.symlink_status())) {
      for (const fs::directory_entry& piece : fs::directory_iterator(entry))
        names.insert((name / piece.path().filename()).string());
    } else if (name != list_name && name != staging_name) {
      names.insert(name.string());
    }
  }
  return names;
}

std::set<std::string> own_files_in(const fs::path& folder) {
  const std::set<std::string> present = files_in(folder);
  std::set<std::string> own;
  std::ifstream list(folder / list_name);
  for (std::string name; std::getline(list, name);)
    if (present.contains(name)) own.insert(name);
  return own;
}

std::string list_text(const std::set<std::string>& names) { return fmt::format("{}\n", fmt::join(names, "\n")); }

/// Ctrl-C and the like wait while this lives.
class Uninterrupted {
 public:
  Uninterrupted() {
    sigset_t signals;
    sigemptyset(&signals);
    for (const int signal : {SIGINT, SIGTERM, SIGHUP}) sigaddset(&signals, signal);
    pthread_sigmask(SIG_BLOCK, &signals, &before_);
  }
  ~Uninterrupted() { pthread_sigmask(SIG_SETMASK, &before_, nullptr); }
  Uninterrupted(const Uninterrupted&) = delete;
  Uninterrupted& operator=(const Uninterrupted&) = delete;

 private:
  sigset_t before_{};
};

[[noreturn]] void fail_to_write(const fs::path& path, const std::string& cause) {
  throw WriteError(fmt::format("cannot write {}: {}", path.string(), cause));
}

}  // namespace

void write_file(const fs::path& file, std::string_view contents, std::ios::openmode mode) {
  std::ofstream stream(file, std::ios::binary | mode);
  stream.write(contents.data(), std::ssize(contents));
  stream.close();
  if (!stream) fail_to_write(file, std::strerror(errno));
}

fs::path ResultsFolder::staging_of(const fs::path& folder) { return folder / staging_name; }

ResultsFolder::ResultsFolder(const fs::path& folder) {
  try {
    is_new_ = fs::create_directories(folder);
    folder_ = fs::canonical(folder);
    lock_ = open(folder_.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (flock(lock_, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK)
      fail_to_write(folder, "another run is writing there");
    own_ = own_files_in(folder_);
    fs::remove_all(staging_of(folder_));  // left by a run that was killed
    for (const std::string_view name : subfolder_names) fs::create_directories(staging_of(folder_) / name);
  } catch (const fs::filesystem_error& error) {
    close(lock_);
    fail_to_write(folder, error.code().message());
  } catch (const WriteError&) {
    close(lock_);
    throw;
  }
}

ResultsFolder::~ResultsFolder() {
  std::error_code ignored;
  fs::remove_all(staging_of(folder_), ignored);
  if (is_new_) fs::remove(folder_, ignored);  // only if empty
  close(lock_);
}

void ResultsFolder::check_free(const std::string& name) const {
  std::error_code ignored;
  const fs::file_status status = fs::symlink_status(folder_ / name, ignored);
  if (is_subfolder(name) && fs::is_directory(status)) return;
  if (fs::exists(status) && !own_.contains(name))
    fail_to_write(folder_ / name, "a file that socle did not write is in the way; move it, or give another --out");
}

void ResultsFolder::publish() {
  try {
    const std::set<std::string> staged = files_in(staging_of(folder_));
    for (const std::string_view name : subfolder_names) check_free(std::string(name));
    for (const std::string& name : staged) check_free(name);
    write_file(staging_of(folder_) / list_name, list_text(staged));
    const Uninterrupted uninterrupted;
    if (own_.empty() || !exchange_whole()) replace_in_place(staged);
  } catch (const fs::filesystem_error& error) {
    fail_to_write(folder_, error.code().message());
  }
}

/// One atomic step, which not even a kill can split. It needs a folder that holds nothing but earlier results.
bool ResultsFolder::exchange_whole() {
  std::error_code error;
  if (files_in(folder_) != own_ || fs::equivalent(folder_, ".", error)) return false;
  const fs::path beside = folder_.parent_path() / fmt::format("{}-{}", staging_name, getpid());
  fs::permissions(staging_of(folder_), fs::status(folder_).permissions(), error);
  fs::rename(staging_of(folder_), beside, error);
  if (error) return false;
  if (renameat2(AT_FDCWD, beside.c_str(), AT_FDCWD, folder_.c_str(), RENAME_EXCHANGE) != 0) {
    fs::rename(beside, staging_of(folder_));
    return false;
  }
  fs::remove_all(beside, error);
  return true;
}

/// results.json goes first and comes last, so that it never stands beside files of another run.
void ResultsFolder::replace_in_place(const std::set<std::string>& staged) {
  const fs::path staging = staging_of(folder_);
  const std::string results(results_file_name);
  std::set<std::string> both = staged;
  both.insert(own_.begin(), own_.end());
  write_file(staging / staging_name, list_text(both));
  for (const std::string_view name : subfolder_names) fs::create_directory(folder_ / name);
  fs::rename(staging / staging_name, folder_ / list_name);
  if (own_.contains(results)) fs::remove(folder_ / results);
  for (const std::string& name : own_) fs::remove(folder_ / name);
  for (const std::string& name : staged)
    if (name != results) fs::rename(staging / name, folder_ / name);
  fs::rename(staging / results, folder_ / results);
  fs::rename(staging / list_name, folder_ / list_name);
}

}  // namespace socle
