#include <dlfcn.h>
#include <socle/problems/solvers/partial_cholesky.h>
#include <suitesparse/cholmod.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <new>
#include <numeric>
#include <span>
#include <stdexcept>
#include <utility>

namespace socle {
namespace {

/// The multiple of the identity that stands in for the 0.
constexpr double huge = 0x1p256;
/// A pivot that has lost more of its diagonal entry than this may be the rounding of a zero.
constexpr double least_pivot_share = 1e-11;
/// Nested dissection takes as long as about this many operations of the factorisation for each vertex, and saves a
/// third of them or more.
constexpr double operations_of_dissection = 7e4;

/// CHOLMOD asks OpenMP for four threads whatever the settings, but each rank has one core.
class SerialOpenMp {
 public:
  SerialOpenMp() {
    if (library() == nullptr) return;
    before_ = reinterpret_cast<int (*)()>(dlsym(library(), "omp_get_max_active_levels"))();
    set_levels(0);
  }
  ~SerialOpenMp() {
    if (library() != nullptr) set_levels(before_);
  }
  SerialOpenMp(const SerialOpenMp&) = delete;
  SerialOpenMp& operator=(const SerialOpenMp&) = delete;

 private:
  static void* library() {
    static void* const handle = dlopen("libgomp.so.1", RTLD_LAZY | RTLD_NOLOAD);
    return handle;
  }
  static void set_levels(int levels) {
    reinterpret_cast<void (*)(int)>(dlsym(library(), "omp_set_max_active_levels"))(levels);
  }

  int before_ = 0;
};

/// The rows of an upper triangle are the columns of a lower one. Without values it is a pattern.
cholmod_sparse lower_triangle(const std::vector<int>& starts, const std::vector<int>& columns,
                              const double* values = nullptr) {
  cholmod_sparse view{};
  view.nrow = view.ncol = starts.size() - 1;
  view.nzmax = columns.size();
  view.p = const_cast<int*>(starts.data());
  view.i = const_cast<int*>(columns.data());
  view.x = const_cast<double*>(values);
  view.stype = -1;
  view.itype = CHOLMOD_INT;
  view.xtype = values != nullptr ? CHOLMOD_REAL : CHOLMOD_PATTERN;
  view.dtype = CHOLMOD_DOUBLE;
  view.packed = 1;
  return view;
}

/// The pattern of a far sparser matrix that has the same Cholesky factor as one with this graph. Only the first row of
/// each node has entries, and of each neighbour it has all unknowns.
struct Skeleton {
  explicit Skeleton(const NodeGraph& graph) {
    for (int node = 0; node < graph.size(); ++node) {
      for (int k = graph.starts[node]; k < graph.starts[node + 1]; ++k)
        for (int i = 0; i < graph.nodes[graph.neighbours[k]].size; ++i)
          columns.push_back(graph.nodes[graph.neighbours[k]].first + i);
      starts.insert(starts.end(), graph.nodes[node].size, static_cast<int>(columns.size()));
    }
  }
  std::vector<int> starts{0}, columns;
};

cholmod_dense view_of(Matrix& columns) {
  cholmod_dense view{};
  view.nrow = view.d = columns.rows();
  view.ncol = columns.cols();
  view.nzmax = columns.size();
  view.x = columns.data();
  view.xtype = CHOLMOD_REAL;
  view.dtype = CHOLMOD_DOUBLE;
  return view;
}

}  // namespace

struct PartialCholesky::Library {
  Library() {
    cholmod_start(&common);
    common.print = 0;
    common.nmethods = 1;
    common.method[0].ordering = CHOLMOD_GIVEN;
    common.quick_return_if_not_posdef = 1;
  }
  ~Library() {
    cholmod_free_factor(&factor, &common);
    cholmod_finish(&common);
  }
  Library(const Library&) = delete;
  Library& operator=(const Library&) = delete;

  /// Leaves `factor` null if it is too large. Returns the operations of the factorisation.
  double analyse(cholmod_sparse& pattern, std::vector<int>& order, int method) {
    cholmod_free_factor(&factor, &common);
    common.supernodal = method;
    factor = cholmod_analyze_p(&pattern, order.data(), nullptr, 0, &common);
    return factor != nullptr ? common.fl : HUGE_VAL;
  }

  cholmod_common common{};
  cholmod_factor* factor = nullptr;
};

std::vector<int> PartialCholesky::order(const NodeGraph& graph) {
  cholmod_sparse pattern = lower_triangle(graph.starts, graph.neighbours);
  Library library;
  std::vector<int> stages(graph.size());
  std::ranges::transform(graph.nodes, stages.begin(), &NodeGraph::Node::is_border);
  std::vector<int> by_degree(graph.size());
  if (cholmod_camd(&pattern, nullptr, 0, stages.data(), by_degree.data(), &library.common) == 0) throw std::bad_alloc();
  const double operations = library.common.fl;
  double width = 0;
  for (const NodeGraph::Node& node : graph.nodes) width += 1.0 * node.size / graph.size();
  std::vector<int> dissected(graph.size());
  if (operations * std::pow(width, 3) < 3 * operations_of_dissection * graph.size() ||
      cholmod_metis(&pattern, nullptr, 0, 0, dissected.data(), &library.common) == 0)
    return by_degree;
  std::stable_partition(dissected.begin(), dissected.end(), [&stages](int node) { return stages[node] == 0; });
  return library.analyse(pattern, dissected, CHOLMOD_SIMPLICIAL) < 0.8 * operations ? dissected : by_degree;
}

PartialCholesky::PartialCholesky(const NodeGraph& graph, const std::vector<int>& order)
    : library_(std::make_unique<Library>()) {
  std::vector<int> nodes;  // of each unknown, in the given order
  for (const int node : order) nodes.insert(nodes.end(), graph.nodes[node].size, node);
  std::vector<int> places(nodes.size());
  std::iota(places.begin(), places.end(), 0);
  const Skeleton skeleton(graph.reordered(order));
  cholmod_sparse pattern = lower_triangle(skeleton.starts, skeleton.columns);
  operations_ = library_->analyse(pattern, places, CHOLMOD_SUPERNODAL);
  entries_ = library_->common.lnz;
  if (const cholmod_factor* factor = library_->factor)
    std::copy_n(static_cast<const int*>(factor->Perm), places.size(), places.begin());
  cholmod_free_work(&library_->common);

  // A node's unknowns form a chain in the elimination tree, so its postorder keeps them together.
  std::vector<int> final_order;
  for (std::size_t k = 0; k < places.size(); k = unknowns_.size()) {
    const auto [first, size, is_border] = graph.nodes[final_order.emplace_back(nodes[places[k]])];
    for (int i = 0; i < size; ++i) {
      if (places[k + i] != places[k] + i) throw std::logic_error("CHOLMOD has parted the unknowns of a node");
      unknowns_.push_back(first + i);
      is_border_.push_back(is_border);
    }
  }
  graph_ = graph.reordered(final_order);
}

PartialCholesky::~PartialCholesky() = default;

template <class Visit>
void PartialCholesky::for_each_column(const Visit& visit) const {
  const cholmod_factor& factor = *library_->factor;
  const auto indices = [](const void* array) { return static_cast<const int*>(array); };
  for (std::size_t node = 0; node < factor.nsuper; ++node) {
    const std::span rows(indices(factor.s) + indices(factor.pi)[node],
                         indices(factor.s) + indices(factor.pi)[node + 1]);
    const double* block = static_cast<const double*>(factor.x) + indices(factor.px)[node];
    for (int k = 0, first = indices(factor.super)[node]; first + k < indices(factor.super)[node + 1]; ++k)
      visit(first + k, rows.subspan(k), block + k * (rows.size() + 1));
  }
}

PartialCholesky::Outcome PartialCholesky::factorise(const PieceEntries& entries) {
  if (library_->factor == nullptr) return Outcome::refused;
  std::optional<SparseRows> upper = graph_.assemble(entries);
  if (!upper) return Outcome::outside_graph;
  std::vector<double> diagonal;
  diagonal.reserve(unknowns_.size());
  for (const auto& [first, size, is_border] : graph_.nodes)
    for (int i = 0; i < size; ++i)
      diagonal.push_back(upper->values[upper->starts[first + i] + i] += is_border ? huge : 0);

  const std::vector<int> starts(upper->starts.begin(), upper->starts.end());
  cholmod_sparse matrix = lower_triangle(starts, upper->columns, upper->values.data());
  cholmod_common& common = library_->common;
  std::array<double, 2> shift{};
  const SerialOpenMp serial;
  if (cholmod_super_numeric(&matrix, nullptr, shift.data(), library_->factor, &common) == 0 ||
      common.status != CHOLMOD_OK)
    return Outcome::refused;
  cholmod_free_work(&common);
  bool is_safe = true;
  for_each_column([&](int column, std::span<const int> /*rows*/, const double* values) {
    is_safe = is_safe && values[0] * values[0] >= least_pivot_share * diagonal[column];
  });
  return is_safe ? Outcome::factorised : Outcome::refused;
}

void PartialCholesky::add_schur_complement(const std::vector<int>& numbers, Triplets& matrix) const {
  const auto first_border = std::find(is_border_.begin(), is_border_.end(), true) - is_border_.begin();
  std::vector<double> squares(is_border_.size());
  for_each_column([&](int column, std::span<const int> rows, const double* values) {
    if (is_border_[column]) return;
    for (std::size_t k = rows.size() - 1; k > 0 && rows[k] >= first_border; --k)
      squares[rows[k]] += values[k] * values[k];
  });
  for_each_column([&](int column, std::span<const int> rows, const double* values) {
    if (!is_border_[column]) return;
    matrix.add(numbers[column], numbers[column], -squares[column]);
    // The rest is fill, of the order of S^2 / h.
    for (std::size_t k = 1; k < rows.size(); ++k)
      if (const double value = values[k] * std::sqrt(huge);
          is_border_[rows[k]] && value * value > 1e-60 * squares[column] * squares[rows[k]])
        matrix.add(std::min(numbers[column], numbers[rows[k]]), std::max(numbers[column], numbers[rows[k]]), value);
  });
}

void PartialCholesky::scale_border(Matrix& columns) const {
  for (int row = 0; row < columns.rows(); ++row)
    if (is_border_[row]) columns.row(row) *= std::sqrt(huge);
}

void PartialCholesky::substitute_forward(Matrix& columns) const {
  Matrix room(library_->factor->maxesize, columns.cols());
  cholmod_dense x = view_of(columns);
  cholmod_dense workspace = view_of(room);
  cholmod_super_lsolve(library_->factor, &x, &workspace, &library_->common);
  scale_border(columns);
}

void PartialCholesky::substitute_backward(Matrix& columns) const {
  scale_border(columns);
  Matrix room(library_->factor->maxesize, columns.cols());
  cholmod_dense x = view_of(columns);
  cholmod_dense workspace = view_of(room);
  cholmod_super_ltsolve(library_->factor, &x, &workspace, &library_->common);
}

}  // namespace socle
