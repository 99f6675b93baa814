#include <socle/problems/model/errors.h>
#include <socle/problems/solvers/communicator.h>

#include <algorithm>
#include <array>
#include <exception>
#include <numeric>
#include <stdexcept>

namespace socle {

Communicator::Communicator(MPI_Comm handle) : handle_(handle) {
  int is_running = 0;
  MPI_Initialized(&is_running);
  if (is_running == 0)
    throw std::logic_error("MPI has not been started: make a socle::Runtime, or deal.II's MPI_InitFinalize, first");
  MPI_Comm_rank(handle, &rank_);
  MPI_Comm_size(handle, &size_);
}

Communicator::Range Communicator::share(int count, int rank) const {
  const auto start = [&](long of) { return static_cast<int>(of * count / size_); };
  return {start(rank), start(rank + 1)};
}

std::vector<int> Communicator::deal(const std::vector<double>& jobs, std::vector<double> loads) const {
  loads.resize(size_);
  const double fair = (std::reduce(jobs.begin(), jobs.end()) + std::reduce(loads.begin(), loads.end())) / size_;
  std::vector<std::size_t> order(jobs.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater{}, [&jobs](std::size_t job) { return jobs[job]; });
  std::vector<int> ranks(jobs.size(), -1);
  for (const std::size_t job : order) {
    if (jobs[job] > fair / 2) continue;
    ranks[job] = static_cast<int>(std::ranges::min_element(loads) - loads.begin());
    loads[ranks[job]] += jobs[job];
  }
  return ranks;
}

void Communicator::sum(std::span<double> values) const {
  MPI_Allreduce(MPI_IN_PLACE, values.data(), static_cast<int>(values.size()), MPI_DOUBLE, MPI_SUM, handle_);
}

void Communicator::max(std::span<double> values) const {
  MPI_Allreduce(MPI_IN_PLACE, values.data(), static_cast<int>(values.size()), MPI_DOUBLE, MPI_MAX, handle_);
}

double Communicator::sum(double value) const {
  sum(std::span(&value, 1));
  return value;
}

double Communicator::max(double value) const {
  max(std::span(&value, 1));
  return value;
}

std::vector<double> Communicator::concatenate(std::span<const double> own) const {
  const int count = static_cast<int>(own.size());
  std::vector<int> counts(size_);
  MPI_Allgather(&count, 1, MPI_INT, counts.data(), 1, MPI_INT, handle_);
  std::vector<int> starts(size_ + 1);
  std::partial_sum(counts.begin(), counts.end(), starts.begin() + 1);
  std::vector<double> all(starts.back());
  MPI_Allgatherv(own.data(), count, MPI_DOUBLE, all.data(), counts.data(), starts.data(), MPI_DOUBLE, handle_);
  return all;
}

std::vector<double> Communicator::exchange(const std::vector<std::vector<double>>& for_each_rank) const {
  std::vector<double> sent;
  std::vector<int> sent_counts;
  std::vector<int> sent_starts;
  for (const std::vector<double>& list : for_each_rank) {
    sent_starts.push_back(static_cast<int>(sent.size()));
    sent_counts.push_back(static_cast<int>(list.size()));
    sent.insert(sent.end(), list.begin(), list.end());
  }
  std::vector<int> counts(size_);
  MPI_Alltoall(sent_counts.data(), 1, MPI_INT, counts.data(), 1, MPI_INT, handle_);
  std::vector<int> starts(size_ + 1);
  std::partial_sum(counts.begin(), counts.end(), starts.begin() + 1);
  std::vector<double> received(starts.back());
  MPI_Alltoallv(sent.data(), sent_counts.data(), sent_starts.data(), MPI_DOUBLE, received.data(), counts.data(),
                starts.data(), MPI_DOUBLE, handle_);
  return received;
}

void Communicator::run_collectively(const std::function<void()>& work) const {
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
  MPI_Allreduce(MPI_IN_PLACE, &culprit, 1, MPI_INT, MPI_MIN, handle_);
  if (culprit == size_) return;
  MPI_Bcast(header.data(), header.size(), MPI_INT, culprit, handle_);
  message.resize(header[2]);
  MPI_Bcast(message.data(), header[2], MPI_CHAR, culprit, handle_);
  if (culprit == rank_) std::rethrow_exception(thrown);
  if (header[0] == input) throw InputError(header[1], message);
  if (header[0] == no_answer) throw NoAnswer(message);
  if (header[0] == too_large) throw TooLarge(message);
  throw std::runtime_error(message);
}

}  // namespace socle
