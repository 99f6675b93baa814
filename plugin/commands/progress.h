#pragma once

#include <chrono>
#include <condition_variable>
#include <mutex>
#include <ostream>
#include <string>
#include <thread>

namespace socle {

/// Shows that long work goes on: as a bar that is redrawn on a terminal, and otherwise as a plain line now and then.
/// Short work shows nothing. Nothing else may write to the stream while this lives.
class Progress {
 public:
  /// A stream without a buffer is mute.
  Progress(std::ostream& out, bool is_terminal);
  ~Progress();
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;

  /// `done` is the share of the work, from 0 to 1. A step that is to be said `at_once` gets a line of its own.
  void update(const std::string& step, double done, bool at_once = false);

 private:
  void tick();
  void say();
  [[nodiscard]] double seconds() const;

  std::ostream& out_;
  bool is_terminal_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  std::mutex mutex_;
  std::condition_variable ended_;
  bool has_ended_ = false;
  std::string step_ = "building the model";
  double done_ = 0;
  std::string said_;
  double said_at_ = 0;
  std::thread ticker_;
};

/// Whether standard output is read as it is written, and can redraw a line.
[[nodiscard]] bool is_on_terminal();

}  // namespace socle
