#include <socle/problems/components/ground/clusters.h>
#include <socle/problems/components/ground/far_view.h>
#include <socle/problems/components/ground/flexibility_matrix.h>
#include <socle/problems/components/ground/low_rank.h>
#include <socle/problems/solvers/blas.h>
#include <map>
#include <utility>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <tuple>

namespace socle::ground {
namespace {

Matrix near_block(const Continuum& continuum, const Cluster& a, const Cluster& b) {
  Matrix block = Matrix::Zero(std::ssize(a.shapes), std::ssize(b.shapes));
  for (std::size_t j = 0; j < b.elements.size(); ++j)
    for (std::size_t i = 0; i < (&a == &b ? j + 1 : a.elements.size()); ++i)
      continuum.add_flexibility(continuum.elements()[a.elements[i]], continuum.elements()[b.elements[j]],
                                &a == &b && i == j ? 0.5 : 1, a.slots[i], b.slots[j], block);
  return &a == &b ? Matrix(block + block.transpose()) : block;
}

LowRank far_block(const Continuum& continuum, const std::vector<Cluster>& tree, const ClusterPair& pair,
                  double tolerance) {
  const Cluster& a = tree[pair.a];
  const Cluster& b = tree[pair.b];
  // The mean flexibility of a circle of the pair's size, which unlike the kernel does not vanish over rock.
  const double span = pair.gap + std::max(a.box.diagonal(), b.box.diagonal());
  const double error = tolerance * continuum.surface().circle_settlement(span) / (2 * std::numbers::pi * span * span);
  const bool has_piles = a.has_piles || b.has_piles;
  const DepthBasis::Modes* modes = has_piles ? &continuum.piles().modes_beyond(pair.gap) : nullptr;
  const FarView rows(continuum, a, modes);
  const FarView columns(continuum, b, modes);
  // Where the rows are of several sorts, each sort needs its checks.
  const LowRank between_sources = cross_approximation(
      rows.size(), columns.size(), [&](int i) { return columns.flexibility(rows, i); },
      [&](int j) { return rows.flexibility(columns, j); }, error, continuum.directions() * (has_piles ? 9 : 6));
  return {rows.on_shapes(between_sources.left), columns.on_shapes(between_sources.right)};
}

class CompressedFlexibility : public FlexibilityMatrix {
 public:
  CompressedFlexibility(const Continuum& continuum, const Communicator& communicator, double tolerance,
                        int block_shapes)
      : tree_(cluster_tree(continuum)) {
    // For each cluster, the one whose assembled block holds it, or -1. Parents come before their children.
    std::vector<int> block_of(tree_.size(), -1);
    std::map<int, Matrix> assembled;
    for (int c = 0, count = 0; c < std::ssize(tree_); ++c) {
      const auto shapes = std::ssize(tree_[c].shapes);
      if (block_of[c] < 0 && ((shapes <= block_shapes && !tree_[c].has_several_rafts) || tree_[c].children.empty())) {
        block_of[c] = c;
        if (count++ % communicator.size() == communicator.rank()) assembled[c] = Matrix::Zero(shapes, shapes);
      }
      for (const int child : tree_[c].children) block_of[child] = block_of[c];
    }

    // Pairs of like cost lie together, so taking them in turn is fair.
    std::vector<ClusterPair> pairs = cluster_pairs(tree_);
    std::ranges::stable_sort(pairs, {}, [&](const ClusterPair& pair) {
      return std::tuple(pair.is_far, tree_[pair.a].shapes.size() + tree_[pair.b].shapes.size());
    });
    for (int turn = 0; const ClusterPair& pair : pairs) {
      const int block = block_of[pair.a] == block_of[pair.b] ? block_of[pair.a] : -1;
      if (block >= 0 ? !assembled.contains(block) : turn++ % communicator.size() != communicator.rank()) continue;
      if (block >= 0)
        add_to_block(continuum, pair, tolerance, tree_[block], assembled[block]);
      else if (pair.is_far)
        far_.push_back({pair.a, pair.b, far_block(continuum, tree_, pair, tolerance)});
      else
        near_.push_back({pair.a, pair.b, near_block(continuum, tree_[pair.a], tree_[pair.b])});
    }
    for (auto& [block, half] : assembled) own_.push_back({block, block, std::exchange(half, {})});
    for (Block<Matrix>& block : own_) block.entries += Matrix(block.entries.transpose());
  }

  void visit_assembled(const std::function<void(int, int, double)>& add) const override {
    for (const auto& [a, b, block] : own_)
      for (int j = 0; j < block.cols(); ++j)
        for (int i = 0; i <= j; ++i) add(tree_[a].shapes[i], tree_[a].shapes[j], block(i, j));
  }

  void add_assembled(const Vector& x, Vector& y) const override {
    for (const auto& [a, b, block] : own_) y(tree_[a].shapes) += blas::product(block, Vector(x(tree_[a].shapes)));
  }

  [[nodiscard]] bool has_far_part() const override { return true; }

  [[nodiscard]] Matrix far_product(const Matrix& x) const override {
    std::vector<Matrix> from;
    std::vector<Matrix> to;
    for (const Cluster& cluster : tree_) {
      from.emplace_back(x(cluster.shapes, Eigen::all));
      to.emplace_back(Matrix::Zero(from.back().rows(), x.cols()));
    }
    for (const auto& [a, b, block] : near_) {
      blas::add_product(block, from[b], to[a]);
      blas::add_inner_product(block, from[a], to[b]);
    }
    for (const auto& [a, b, block] : far_) {
      blas::add_product(block.left, blas::inner_product(block.right, from[b]), to[a]);
      blas::add_product(block.right, blas::inner_product(block.left, from[a]), to[b]);
    }
    Matrix y = Matrix::Zero(x.rows(), x.cols());
    for (std::size_t cluster = 0; cluster < tree_.size(); ++cluster)
      y(tree_[cluster].shapes, Eigen::all) += to[cluster];
    return y;
  }

 private:
  template <class Entries>
  struct Block {
    int a;
    int b;
    Entries entries;
  };

  /// `half` and its transpose add up to the block.
  void add_to_block(const Continuum& continuum, const ClusterPair& pair, double tolerance, const Cluster& block,
                    Matrix& half) const {
    const auto slots_of = [&](int cluster) {
      std::vector<Eigen::Index> slots;
      for (const int shape : tree_[cluster].shapes)
        slots.push_back(std::ranges::lower_bound(block.shapes, shape) - block.shapes.begin());
      return slots;
    };
    if (pair.is_far) {
      const LowRank far = far_block(continuum, tree_, pair, tolerance);
      half(slots_of(pair.a), slots_of(pair.b)) += blas::product(far.left, far.right.transpose());
    } else {
      half(slots_of(pair.a), slots_of(pair.b)) +=
          (pair.a == pair.b ? 0.5 : 1) * near_block(continuum, tree_[pair.a], tree_[pair.b]);
    }
  }

  std::vector<Cluster> tree_;
  std::vector<Block<Matrix>> own_;
  std::vector<Block<Matrix>> near_;
  std::vector<Block<LowRank>> far_;
};

}  // namespace

std::unique_ptr<FlexibilityMatrix> compressed_flexibility(const Continuum& continuum, const Communicator& communicator,
                                                          double tolerance, int block_shapes) {
  return std::make_unique<CompressedFlexibility>(continuum, communicator, tolerance, block_shapes);
}

}  // namespace socle::ground
