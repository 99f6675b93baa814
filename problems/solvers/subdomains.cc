#include <socle/meshes/disjoint_sets.h>
#include <socle/problems/solvers/phases.h>
#include <socle/problems/solvers/subdomains.h>

#include <algorithm>
#include <utility>

namespace socle {
namespace {

/// The dense Schur complement of a piece may have about as many entries as its factor: the square of its border may
/// be this many times its interior.
constexpr double longest_border = 100;
/// The same for the multipliers in it. A border between ranks is dense in any good ordering, but the ties along a wall
/// are better eliminated among the unknowns that they tie.
constexpr double most_ties = 12;
/// Owners of the interface's unknowns. The second is for those without a positive diagonal entry on any rank.
constexpr int all_ranks = -1;
constexpr int no_rank = -2;
/// A piece that only its border holds would be singular alone. So the unknowns that it would eliminate last go to the
/// interface, enough of them to hold any rigid motion.
constexpr int anchors = 18;

/// For each inner node, the lowest of those that it is connected to.
std::vector<int> pieces_of(const NodeGraph& graph, const std::vector<bool>& is_inner) {
  DisjointSets sets(graph.size());
  graph.edges.for_each([&](int a, int b, double /*value*/) {
    if (is_inner[a] && is_inner[b]) sets.merge(a, b);
  });
  std::vector<int> pieces(graph.size());
  for (int node = 0; node < graph.size(); ++node) pieces[node] = sets.find(node);
  return pieces;
}

}  // namespace

/// All entries that touch this rank's interior, whichever rank has them.
class Subdomains::Share {
 public:
  Share(const Subdomains& domains, const SparseShare& entries)
      : owners_(domains.owners_), rank_(domains.communicator_.rank()), entries_(entries) {
    if (domains.communicator_.size() == 1) return;
    std::vector<std::vector<double>> foreign(domains.communicator_.size());
    entries.for_each([&](int row, int column, double value) {
      if (const int owner = std::max(owners_[row], owners_[column]); owner >= 0 && owner != rank_)
        foreign[owner].insert(foreign[owner].end(), {1.0 * row, 1.0 * column, value});
    });
    received_ = domains.communicator_.exchange(foreign);
  }

  template <class Visit>
  void for_each(const Visit& visit) const {
    entries_.for_each([&](int row, int column, double value) {
      if (owners_[row] == rank_ || owners_[column] == rank_) visit(row, column, value);
    });
    for (std::size_t k = 0; k < received_.size(); k += 3)
      visit(static_cast<int>(received_[k]), static_cast<int>(received_[k + 1]), received_[k + 2]);
  }

 private:
  const std::vector<int>& owners_;
  int rank_;
  const SparseShare& entries_;
  std::vector<double> received_;  ///< row, column and value of each
};

Subdomains::Subdomains(const SparseShare& entries, int least_piece, const Communicator& communicator)
    : communicator_(communicator), owners_(entries.size, all_ranks) {
  const Phase phase("order");
  if (entries.size >= least_piece) {
    claim_unknowns(entries);
    const Share share(*this, entries);
    communicator.run_collectively([&] {
      NodeGraph graph = NodeGraph::of(share, owners_);
      keep_large_pieces(graph, least_piece);
      graph = graph.round(inner_nodes(graph));
      if (graph.size() > 0) analyse(graph);
    });
    agree();
  }
  for (int unknown = 0; unknown < entries.size; ++unknown)
    if (owners_[unknown] < 0) interface_.push_back(unknown);
  on_interface_.reserve(own().size());
  for (const int unknown : own())
    on_interface_.push_back(owners_[unknown] < 0
                                ? static_cast<int>(std::ranges::lower_bound(interface_, unknown) - interface_.begin())
                                : -1);
  operations_ = communicator.sum(cholesky_ ? cholesky_->operations() : 0);
  entries_ = communicator.sum(cholesky_ ? cholesky_->entries() : 0);
}

void Subdomains::agree() {
  MPI_Allreduce(MPI_IN_PLACE, owners_.data(), static_cast<int>(owners_.size()), MPI_INT, MPI_MIN,
                communicator_.handle());
}

void Subdomains::claim_unknowns(const SparseShare& entries) {
  Vector diagonal = Vector::Zero(std::ssize(owners_));
  entries.for_each([&diagonal](int row, int column, double value) {
    if (row == column) diagonal[row] += value;
  });
  const int nobody = communicator_.size();
  for (int unknown = 0; unknown < diagonal.size(); ++unknown)
    owners_[unknown] = diagonal[unknown] > 0 ? communicator_.rank() : nobody;
  agree();
  for (int unknown = 0; unknown < diagonal.size(); ++unknown)
    if (owners_[unknown] == nobody)
      owners_[unknown] = no_rank;
    else if (diagonal[unknown] != 0 && owners_[unknown] != communicator_.rank())
      owners_[unknown] = all_ranks;
  if (communicator_.size() == 1) return;
  agree();
  entries.for_each([this](int row, int column, double /*value*/) {
    if (owners_[row] != owners_[column] && std::min(owners_[row], owners_[column]) >= 0) owners_[column] = all_ranks;
  });
  agree();
}

std::vector<bool> Subdomains::inner_nodes(const NodeGraph& graph) const {
  std::vector<bool> is_inner;
  is_inner.reserve(graph.size());
  for (const NodeGraph::Node& node : graph.nodes) is_inner.push_back(owners_[node.first] >= 0);
  return is_inner;
}

void Subdomains::give_to_interface(const NodeGraph::Node& node) {
  std::fill_n(owners_.begin() + node.first, node.size, all_ranks);
}

void Subdomains::keep_large_pieces(const NodeGraph& graph, int least_piece) {
  const std::vector<bool> is_inner = inner_nodes(graph);
  const std::vector<int> pieces = pieces_of(graph, is_inner);
  std::vector<std::pair<int, int>> borders;  // a piece, and a node beside it
  graph.edges.for_each([&](int a, int b, double /*value*/) {
    if (is_inner[a] != is_inner[b]) borders.push_back(is_inner[a] ? std::pair(pieces[a], b) : std::pair(pieces[b], a));
  });
  std::ranges::sort(borders);
  borders.erase(std::unique(borders.begin(), borders.end()), borders.end());
  std::vector<double> sizes(graph.size());
  std::vector<double> lengths(graph.size());
  std::vector<double> ties(graph.size());
  for (int node = 0; node < graph.size(); ++node) sizes[pieces[node]] += graph.nodes[node].size;
  for (const auto& [piece, node] : borders) {
    lengths[piece] += graph.nodes[node].size;
    if (owners_[graph.nodes[node].first] == no_rank) ties[piece] += graph.nodes[node].size;
  }
  const auto is_kept = [&](int piece) {
    return sizes[piece] >= least_piece && lengths[piece] * lengths[piece] <= longest_border * sizes[piece] &&
           ties[piece] * ties[piece] <= most_ties * sizes[piece];
  };
  for (int node = 0; node < graph.size(); ++node)
    if (!is_kept(pieces[node])) give_to_interface(graph.nodes[node]);
}

void Subdomains::analyse(const NodeGraph& graph) {
  std::vector<bool> is_border = inner_nodes(graph);
  const std::vector<int> pieces = pieces_of(graph, is_border);
  is_border.flip();
  const std::vector<int> order = PartialCholesky::order(graph, is_border);
  std::vector<int> anchored(graph.size(), is_border[order.back()] ? 0 : anchors);
  for (auto node = order.rbegin(); node != order.rend(); ++node)
    if (int& count = anchored[pieces[*node]]; !is_border[*node] && count < anchors) {
      count += graph.nodes[*node].size;
      is_border[*node] = true;
      give_to_interface(graph.nodes[*node]);
    }
  cholesky_.emplace(graph, is_border, order);
}

const std::vector<int>& Subdomains::own() const {
  static const std::vector<int> none;
  return cholesky_ ? cholesky_->unknowns() : none;
}

std::optional<Triplets> Subdomains::eliminate(const SparseShare& entries) {
  const Phase phase("factorise");
  Triplets outer;
  std::vector<int> numbers(owners_.size());
  for (int i = 0; const int unknown : interface_) numbers[unknown] = i++;
  if (!interface_.empty())
    entries.for_each([&](int row, int column, double value) {
      if (owners_[row] < 0 && owners_[column] < 0) outer.add(numbers[row], numbers[column], value);
    });
  for (int i = 0; const int unknown : own()) numbers[unknown] = i++;
  const Share share(*this, entries);
  bool is_definite = true;
  communicator_.run_collectively([&] {
    if (!cholesky_) return;
    SparseRows upper = SparseRows::of(static_cast<int>(own().size()), [&](const auto& add) {
      share.for_each([&](int row, int column, double value) {
        add(std::min(numbers[row], numbers[column]), std::max(numbers[row], numbers[column]), value);
      });
      for (int i = 0; i < std::ssize(own()); ++i)
        if (on_interface_[i] >= 0) add(i, i, PartialCholesky::huge);
    });
    upper.merge_repeats();
    is_definite = cholesky_->factorise(upper);
    if (is_definite) cholesky_->add_schur_complement(on_interface_, outer);
  });
  if (communicator_.max(is_definite ? 0 : 1) > 0) return {};
  return outer;
}

void Subdomains::solve(Matrix& columns, const std::function<void(Matrix&)>& solve_interface) const {
  const auto for_border = [this](const auto& visit) {
    for (int i = 0; i < std::ssize(own()); ++i)
      if (on_interface_[i] >= 0) visit(i, on_interface_[i]);
  };
  Matrix inner = columns(own(), Eigen::all);
  Matrix outer = Matrix::Zero(interface_size(), columns.cols());
  for_border([&inner](int i, int /*number*/) { inner.row(i).setZero(); });
  if (cholesky_) cholesky_->substitute_forward(inner);
  for_border([&](int i, int number) { outer.row(number) = inner.row(i); });
  communicator_.sum(std::span(outer.data(), outer.size()));
  outer += columns(interface_, Eigen::all);
  solve_interface(outer);
  for_border([&](int i, int number) { inner.row(i) = outer.row(number); });
  if (cholesky_) cholesky_->substitute_backward(inner);
  if (communicator_.size() > 1) columns.setZero();
  columns(own(), Eigen::all) = inner;
  communicator_.sum(std::span(columns.data(), columns.size()));
  columns(interface_, Eigen::all) = outer;
}

}  // namespace socle
