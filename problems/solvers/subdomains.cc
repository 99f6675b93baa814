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

void add_anchors(const std::vector<int>& order, NodeGraph& graph) {
  if (!graph.nodes[order.back()].is_border) return;
  int count = 0;
  for (auto node = order.rbegin(); node != order.rend() && count < anchors; ++node)
    if (!std::exchange(graph.nodes[*node].is_border, true)) count += graph.nodes[*node].size;
}

}  // namespace

Subdomains::Subdomains(const SparseShare& entries, int least_piece, const Communicator& communicator)
    : communicator_(communicator), is_positive_(entries.diagonal().array() > 0), owners_(entries.size, all_ranks) {
  const Phase phase("order");
  if (entries.size >= least_piece) {
    claim_unknowns(entries);
    PieceEntries interior = PieceEntries::of_interior(entries, owners_, communicator);
    communicator.run_collectively([&] {
      std::vector<int> numbers(entries.size, -1);
      for (PieceEntries& piece : large_pieces(std::move(interior), least_piece)) add_piece(std::move(piece), numbers);
    });
    agree();
  }
  for (int unknown = 0; unknown < entries.size; ++unknown)
    if (owners_[unknown] < 0) interface_.push_back(unknown);
  for (auto& [cholesky, unknowns, on_interface] : pieces_) {
    on_interface.reserve(unknowns.size());
    for (const int unknown : unknowns)
      on_interface.push_back(owners_[unknown] < 0
                                 ? static_cast<int>(std::ranges::lower_bound(interface_, unknown) - interface_.begin())
                                 : -1);
    operations_ += cholesky->operations();
    entries_ += cholesky->entries();
  }
  operations_ = communicator.sum(operations_);
  entries_ = communicator.sum(entries_);
}

void Subdomains::agree() {
  MPI_Allreduce(MPI_IN_PLACE, owners_.data(), static_cast<int>(owners_.size()), MPI_INT, MPI_MIN,
                communicator_.handle());
}

void Subdomains::claim_unknowns(const SparseShare& entries) {
  const Vector diagonal = entries.diagonal();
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
  const auto is_foreign = [this](int unknown) {
    return owners_[unknown] >= 0 && owners_[unknown] != communicator_.rank();
  };
  entries.for_each_at(is_foreign, [this](int row, int column, double /*value*/) {
    if (owners_[row] != owners_[column] && std::min(owners_[row], owners_[column]) >= 0) owners_[column] = all_ranks;
  });
  agree();
}

std::vector<PieceEntries> Subdomains::large_pieces(PieceEntries interior, int least_piece) {
  const int size = static_cast<int>(owners_.size());
  const auto is_own = [this](int unknown) { return unknown >= 0 && owners_[unknown] == communicator_.rank(); };
  DisjointSets sets(size);
  for (const auto& [row, column, value] : interior.singles)
    if (is_own(row) && is_own(column)) sets.merge(row, column);
  for (const PieceEntries::Block& block : interior.blocks)
    for (const int first = *std::ranges::find_if(block.unknowns, is_own); const int unknown : block.unknowns)
      if (is_own(unknown)) sets.merge(first, unknown);

  std::vector<int> sizes(size);
  for (int unknown = 0; unknown < size; ++unknown) ++sizes[sets.find(unknown)];
  std::vector<int> piece_of(size, -1);
  int count = 0;
  for (int unknown = 0; unknown < size; ++unknown) {
    if (!is_own(unknown)) continue;
    const int root = sets.find(unknown);
    if (sizes[root] < least_piece) owners_[unknown] = all_ranks;
    if (sizes[root] >= least_piece && piece_of[root] < 0) piece_of[root] = count++;
    piece_of[unknown] = piece_of[root];
  }
  return std::move(interior).split(piece_of, count);
}

void Subdomains::add_piece(PieceEntries entries, std::vector<int>& numbers) {
  std::vector<int> unknowns;
  entries.for_each_unknown([&](int unknown) {
    if (std::exchange(numbers[unknown], 0) < 0) unknowns.push_back(unknown);
  });
  std::ranges::sort(unknowns);
  for (int i = 0; const int unknown : unknowns) numbers[unknown] = i++;
  entries.for_each_unknown([&numbers](int& unknown) { unknown = numbers[unknown]; });
  std::vector<bool> is_border;
  double border = 0;
  double ties = 0;
  for (const int unknown : unknowns) {
    numbers[unknown] = -1;
    is_border.push_back(owners_[unknown] < 0);
    border += is_border.back() ? 1 : 0;
    ties += owners_[unknown] == no_rank ? 1 : 0;
  }
  if (const double size = static_cast<double>(unknowns.size()) - border;
      border * border > longest_border * size || ties * ties > most_ties * size) {
    for (const int unknown : unknowns) owners_[unknown] = std::min(owners_[unknown], all_ranks);
    return;
  }

  NodeGraph graph = NodeGraph::of(std::exchange(entries, {}), is_border);
  const std::vector<int> order = PartialCholesky::order(graph);
  add_anchors(order, graph);
  for (const NodeGraph::Node& node : graph.nodes)
    for (int i = node.first; node.is_border && i < node.first + node.size; ++i)
      owners_[unknowns[i]] = std::min(owners_[unknowns[i]], all_ranks);
  Piece& piece = pieces_.emplace_back(Piece{std::make_unique<PartialCholesky>(graph, order)});
  piece.unknowns.reserve(unknowns.size());
  for (const int i : piece.cholesky->unknowns()) piece.unknowns.push_back(unknowns[i]);
}

Subdomains::Outcome Subdomains::eliminate(const SparseShare& entries) {
  const bool has_same_signs =
      entries.size == is_positive_.size() && ((entries.diagonal().array() > 0) == is_positive_).all();
  if (communicator_.max(has_same_signs ? 0 : 1) > 0) return Outcome::outside_graph;
  if (is_all_interface()) return Outcome::factorised;

  std::vector<int> numbers(owners_.size(), -1);
  for (int p = 0; p < std::ssize(pieces_); ++p)
    for (const int unknown : pieces_[p].unknowns) numbers[unknown] = owners_[unknown] < 0 ? -1 : p;
  std::vector<PieceEntries> parts =
      PieceEntries::of_interior(entries, owners_, communicator_).split(numbers, static_cast<int>(pieces_.size()));
  std::ranges::fill(numbers, -1);
  Outcome outcome = Outcome::factorised;
  communicator_.run_collectively([&] {
    for (std::size_t p = 0; p < pieces_.size() && outcome == Outcome::factorised; ++p) {
      for (int i = 0; const int unknown : pieces_[p].unknowns) numbers[unknown] = i++;
      parts[p].for_each_unknown([&](int& unknown) {
        unknown = numbers[unknown];
        if (unknown < 0) outcome = Outcome::outside_graph;
      });
      for (const int unknown : pieces_[p].unknowns) numbers[unknown] = -1;
      if (outcome == Outcome::factorised) outcome = pieces_[p].cholesky->factorise(std::exchange(parts[p], {}));
    }
  });
  return static_cast<Outcome>(static_cast<int>(communicator_.max(static_cast<int>(outcome))));
}

Triplets Subdomains::schur_complement(const SparseShare& entries) const {
  std::vector<int> numbers(entries.numbers.size(), -1);
  auto next = interface_.begin();
  for (std::size_t i = 0; i < numbers.size() && next != interface_.end(); ++i)
    if (entries.numbers[i] == *next) numbers[i] = static_cast<int>(next++ - interface_.begin());
  Triplets matrix = Triplets::of({entries.sum, numbers, interface_size()});
  for (const Piece& piece : pieces_) piece.cholesky->add_schur_complement(piece.on_interface, matrix);
  return matrix;
}

void Subdomains::solve(Matrix& columns, const std::function<void(Matrix&)>& solve_interface) const {
  const auto for_border = [](const Piece& piece, const auto& visit) {
    for (int i = 0; i < std::ssize(piece.unknowns); ++i)
      if (piece.on_interface[i] >= 0) visit(i, piece.on_interface[i]);
  };
  Matrix outer = Matrix::Zero(interface_size(), columns.cols());
  std::vector<Matrix> inners;
  inners.reserve(pieces_.size());
  for (const Piece& piece : pieces_) {
    Matrix& inner = inners.emplace_back(columns(piece.unknowns, Eigen::all));
    for_border(piece, [&inner](int i, int /*number*/) { inner.row(i).setZero(); });
    piece.cholesky->substitute_forward(inner);
    for_border(piece, [&](int i, int number) { outer.row(number) += inner.row(i); });
  }
  communicator_.sum(std::span(outer.data(), outer.size()));
  outer += columns(interface_, Eigen::all);
  solve_interface(outer);
  if (communicator_.size() > 1) columns.setZero();
  for (auto inner = inners.begin(); const Piece& piece : pieces_) {
    for_border(piece, [&](int i, int number) { inner->row(i) = outer.row(number); });
    piece.cholesky->substitute_backward(*inner);
    columns(piece.unknowns, Eigen::all) = *inner++;
  }
  communicator_.sum(std::span(columns.data(), columns.size()));
  columns(interface_, Eigen::all) = outer;
}

}  // namespace socle
