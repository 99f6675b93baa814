#include <fmt/format.h>
#include <socle/plugin/commands/progress.h>
#include <socle/plugin/writers/text_table.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>

namespace socle {
namespace {

/// No longer than the terminal is wide, since a line that wraps cannot be redrawn.
std::string bar_line(double seconds, double done, const std::string& step) {
  constexpr int width = 20;
  const int filled = std::clamp(static_cast<int>(width * done), 0, width);
  std::string line =
      fmt::format("  [{}{}] {:3.0f} s  {}", std::string(filled, '#'), std::string(width - filled, '.'), seconds, step);
  winsize size{};
  std::size_t end = ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 1 ? size.ws_col - 1 : 79;
  while (end < line.size() && (line[end] & 0xC0) == 0x80) --end;
  return line.substr(0, end);
}

}  // namespace

Progress::Progress(std::ostream& out, bool is_terminal) : out_(out), is_terminal_(is_terminal) {
  if (out.rdbuf() != nullptr) ticker_ = std::thread(&Progress::tick, this);
}

Progress::~Progress() {
  {
    const std::lock_guard lock(mutex_);
    has_ended_ = true;
  }
  ended_.notify_one();
  if (ticker_.joinable()) ticker_.join();
}

void Progress::update(const std::string& step, double done, bool at_once) {
  const std::lock_guard lock(mutex_);
  step_ = printable(step);
  done_ = done;
  if (at_once) say();
}

double Progress::seconds() const {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
}

void Progress::say() {
  said_ = step_;
  said_at_ = seconds();
  out_ << (is_terminal_ ? "\r\x1b[K" + bar_line(said_at_, done_, step_)
                        : fmt::format("  [{:.0f} s] {}\n", said_at_, step_))
       << std::flush;
}

void Progress::tick() {
  std::unique_lock lock(mutex_);
  while (!ended_.wait_for(lock, std::chrono::milliseconds(is_terminal_ ? 500 : 5000), [this] { return has_ended_; }))
    if (is_terminal_ || step_ != said_ || seconds() > said_at_ + 59) say();
  if (is_terminal_ && !said_.empty()) out_ << "\r\x1b[K" << std::flush;
}

// mpirun gives its ranks a terminal for standard output even when its own goes to a file, but never for standard error.
bool is_on_terminal() {
  const char* kind = std::getenv("TERM");
  return isatty(STDOUT_FILENO) != 0 && isatty(STDERR_FILENO) != 0 && kind != nullptr &&
         std::string_view(kind) != "dumb";
}

}  // namespace socle
