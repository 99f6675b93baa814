#include <dlfcn.h>
#include <socle/problems/solvers/partial_cholesky.h>
#include <suitesparse/cholmod.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <new>
#include <numeric>
#include <span>
#include <utility>

namespace socle {
namespace {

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

/// The rows of an upper triangle are the columns of a lower one. The matrix must outlive it.
struct LowerTriangle : cholmod_sparse {
  LowerTriangle(const SparseRows& upper, int kind)
      : cholmod_sparse{}, starts(upper.starts.begin(), upper.starts.end()) {
    nrow = ncol = upper.size();
    nzmax = upper.columns.size();
    p = starts.data();
    i = const_cast<int*>(upper.columns.data());
    x = const_cast<double*>(upper.values.data());
    stype = -1;
    itype = CHOLMOD_INT;
    xtype = kind;
    dtype = CHOLMOD_DOUBLE;
    packed = 1;
  }
  std::vector<int> starts;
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

std::vector<int> PartialCholesky::order(const NodeGraph& graph, const std::vector<bool>& is_border) {
  LowerTriangle pattern(graph.edges, CHOLMOD_PATTERN);
  Library library;
  std::vector<int> stages(is_border.begin(), is_border.end());
  std::vector<int> by_degree(graph.size());
  if (cholmod_camd(&pattern, nullptr, 0, stages.data(), by_degree.data(), &library.common) == 0) throw std::bad_alloc();
  const double operations = library.common.fl;
  double width = 0;
  for (const NodeGraph::Node& node : graph.nodes) width += 1.0 * node.size / graph.size();
  std::vector<int> dissected(graph.size());
  if (operations * std::pow(width, 3) < 3 * operations_of_dissection * graph.size() ||
      cholmod_metis(&pattern, nullptr, 0, 0, dissected.data(), &library.common) == 0)
    return by_degree;
  std::stable_partition(dissected.begin(), dissected.end(), [&is_border](int node) { return !is_border[node]; });
  return library.analyse(pattern, dissected, CHOLMOD_SIMPLICIAL) < 0.8 * operations ? dissected : by_degree;
}

PartialCholesky::PartialCholesky(const NodeGraph& graph, const std::vector<bool>& is_border,
                                 const std::vector<int>& order)
    : library_(std::make_unique<Library>()) {
  std::vector<std::pair<int, bool>> given;
  for (const int node : order)
    for (int i = 0; i < graph.nodes[node].size; ++i) given.emplace_back(graph.nodes[node].first + i, is_border[node]);
  std::vector<int> places(given.size());
  std::iota(places.begin(), places.end(), 0);
  const SparseRows skeleton = graph.skeleton(order);
  LowerTriangle pattern(skeleton, CHOLMOD_PATTERN);
  operations_ = library_->analyse(pattern, places, CHOLMOD_SUPERNODAL);
  entries_ = library_->common.lnz;
  if (const cholmod_factor* factor = library_->factor)
    std::copy_n(static_cast<const int*>(factor->Perm), places.size(), places.begin());
  for (const int place : places) {
    unknowns_.push_back(given[place].first);
    is_border_.push_back(given[place].second);
  }
  cholmod_free_work(&library_->common);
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

bool PartialCholesky::factorise(const SparseRows& upper) {
  cholmod_common& common = library_->common;
  if (library_->factor == nullptr) return false;
  LowerTriangle matrix(upper, CHOLMOD_REAL);
  std::array<double, 2> shift{};
  const SerialOpenMp serial;
  if (cholmod_super_numeric(&matrix, nullptr, shift.data(), library_->factor, &common) == 0 ||
      common.status != CHOLMOD_OK)
    return false;
  cholmod_free_work(&common);
  bool is_safe = true;
  for_each_column([&](int column, std::span<const int> /*rows*/, const double* values) {
    const auto begin = upper.columns.begin();
    const auto diagonal = std::find(begin + matrix.starts[column], begin + matrix.starts[column + 1], column);
    is_safe = is_safe && values[0] * values[0] >= least_pivot_share * upper.values[diagonal - begin];
  });
  return is_safe;
}

void PartialCholesky::add_schur_complement(const std::vector<int>& numbers, Triplets& matrix) const {
  if (std::ranges::find(is_border_, true) == is_border_.end()) return;
  std::vector<double> squares(is_border_.size());
  for_each_column([&](int column, std::span<const int> rows, const double* values) {
    if (is_border_[column]) return;
    for (std::size_t k = 1; k < rows.size(); ++k) squares[rows[k]] += values[k] * values[k];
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
