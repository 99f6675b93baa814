#include <socle/problems/model/errors.h>
#include <socle/problems/solvers/team.h>

#include <array>
#include <exception>

namespace socle {

Team::Team(MPI_Comm communicator) : communicator_(communicator) {
  MPI_Comm_rank(communicator, &rank_);
  MPI_Comm_size(communicator, &size_);
}

Team::Range Team::share(int count, int rank) const {
  const auto start = [&](long of) { return static_cast<int>(of * count / size_); };
  return {start(rank), start(rank + 1)};
}

void Team::sum(std::span<double> values) const {
  MPI_Allreduce(MPI_IN_PLACE, values.data(), static_cast<int>(values.size()), MPI_DOUBLE, MPI_SUM, communicator_);
}

void Team::max(std::span<double> values) const {
  MPI_Allreduce(MPI_IN_PLACE, values.data(), static_cast<int>(values.size()), MPI_DOUBLE, MPI_MAX, communicator_);
}

double Team::sum(double value) const {
  sum(std::span(&value, 1));
  return value;
}

double Team::max(double value) const {
  max(std::span(&value, 1));
  return value;
}

void Team::together(const std::function<void()>& work) const {
  enum Kind { input, no_answer, too_large, other };
  std::exception_ptr thrown;
  std::string message;
  std::array<int, 3> header{};  // kind, line, length of the message
  const auto keep = [&](const std::exception& error, Kind kind, int line) {
    thrown = std::current_exception();
    message = error.what();
    header = {kind, line, static_cast<int>(message.size())};
  };
  try {
    work();
  } catch (const InputError& error) {
    keep(error, input, error.line());
  } catch (const NoAnswer& error) {
    keep(error, no_answer, 0);
  } catch (const TooLarge& error) {
    keep(error, too_large, 0);
  } catch (const std::exception& error) {
    keep(error, other, 0);
  }
  int culprit = thrown ? rank_ : size_;
  MPI_Allreduce(MPI_IN_PLACE, &culprit, 1, MPI_INT, MPI_MIN, communicator_);
  if (culprit == size_) return;
  MPI_Bcast(header.data(), header.size(), MPI_INT, culprit, communicator_);
  message.resize(header[2]);
  MPI_Bcast(message.data(), header[2], MPI_CHAR, culprit, communicator_);
  if (culprit == rank_) std::rethrow_exception(thrown);
  if (header[0] == input) throw InputError(header[1], message);
  if (header[0] == no_answer) throw NoAnswer(message);
  if (header[0] == too_large) throw TooLarge(message);
  throw std::runtime_error(message);
}

}  // namespace socle
