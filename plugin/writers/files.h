#pragma once

#include <socle/plugin/writers/write_error.h>

#include <array>
#include <csignal>
#include <filesystem>
#include <ios>
#include <string>
#include <string_view>

/// Writing that outlasts a crash: what these functions have done is on the disk when they return, but for
/// `start_writing`, or they throw WriteError.
namespace socle {

[[noreturn]] void fail_to_write(const std::filesystem::path& path, const std::string& cause);

/// Writes in place. The name of a new file lasts only once its folder is synced.
void write_file(const std::filesystem::path& file, std::string_view contents);

/// Writes or appends without waiting for the disk: the contents last only after `sync_to_disk`.
void start_writing(const std::filesystem::path& file, std::string_view contents,
                   std::ios::openmode mode = std::ios::trunc);

/// Writes a new file, and leaves none if that fails. False if the name is taken.
[[nodiscard]] bool create_file(const std::filesystem::path& file, std::string_view contents);

/// Writes beside the file and renames, so that it holds its old contents or the new at every moment.
void replace_file(const std::filesystem::path& file, std::string_view contents);

/// Flushes the contents of a file, or the names in a folder.
void sync_to_disk(const std::filesystem::path& path);

/// An open file or folder, or -1.
class Descriptor {
 public:
  explicit Descriptor(int number) : number_(number) {}
  ~Descriptor();
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;

  [[nodiscard]] int number() const { return number_; }
  /// False, with errno set, if this brings a failed write to light, as it may on a network.
  [[nodiscard]] bool close();

 private:
  int number_;
};

/// Signals that ask the process to end wait while this lives. They are caught and raised again, since a mask would hold
/// for one thread only, and MPI and OpenBLAS have threads of their own.
class DeferredSignals {
 public:
  DeferredSignals();
  ~DeferredSignals();
  DeferredSignals(const DeferredSignals&) = delete;
  DeferredSignals& operator=(const DeferredSignals&) = delete;

 private:
  static constexpr std::array signals{SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGUSR1, SIGUSR2, SIGALRM, SIGXCPU};
  std::array<struct sigaction, signals.size()> before_{};
};

}  // namespace socle
