#include <socle/problems/components/frame/frame.h>

#include <algorithm>
#include <utility>

namespace socle::frame {

class Frame::Forces final : public NonlinearForces {
 public:
  Forces(const Frame& frame, const model::Loading& loading, Vector imperfection)
      : frame_(frame),
        cells_(frame.layout_.cells),
        share_(frame.share_),
        loads_(frame.loads(loading)),
        imperfection_(std::move(imperfection)) {
    const model::Model& model = frame.setting_.model;
    for (const model::PointLoad& load : model.point_loads)
      is_skew_ = is_skew_ || (!model.plane_normal && load.place.body.kind == model::BodyKind::member &&
                              loading[load.load_case] != 0 && !load.moment.isZero(0));
  }

  void add_residual(Theory theory, const Vector& x, const Contact& contact, Vector& residual) const override {
    for (const auto& [bar, load] : loads_.bars) {
      const BarCell::State now = bar->state(load, 1, theory, x, contact, imperfection_);
      residual(bar->unknowns()) += load.ends - BarCell::on_ends(now.force * now.direction);
    }
    for (const int c : frame_.beams_) residual(cells_[c].unknowns) -= state(c, 1, theory, x).forces();
    for (const NodalLoad& load : loads_.nodal) residual(load.unknowns()) += load.forces(theory, x);
    add_bubble_residuals(1, x, residual);
  }

  void add_geometric_stiffness(const Vector& x, const Contact& contact, MatrixEntries& matrix) const override {
    for (const auto& [bar, load] : loads_.bars) {
      const BarCell::State now = bar->state(load, 1, Theory::second_order, x, contact, imperfection_);
      bar->add(bar->bar().geometric_stiffness(Theory::second_order, now.apart, now.force), matrix);
    }
    for (const int c : frame_.beams_)
      if (const CellState cell = state(c, 1, Theory::second_order, x); cell.theory() != Theory::linear)
        matrix.add(cells_[c].unknowns, cell.geometric_stiffness(cell.basic_forces()));
    for (const NodalLoad& load : loads_.nodal)
      if (load.has_stiffness(Theory::second_order))
        matrix.add(load.unknowns(), load.stiffness(Theory::second_order, x));
  }

  [[nodiscard]] Linearisation linearise(double factor, const Vector& x, const Contact& contact,
                                        const std::any* forecast) const override {
    const auto* before = std::any_cast<ForceForecast>(forecast);
    Linearisation result{Vector::Zero(x.size()), Vector::Zero(x.size())};
    auto& next = result.forecast.emplace<ForceForecast>();
    linearise_bars(factor, x, contact, result);
    for (const int c : frame_.beams_) {
      const std::size_t i = next.rates.size();
      const std::vector<int>& unknowns = cells_[c].unknowns;
      const CellState cell = state(c, factor, Theory::nonlinear, x);
      const Vector variables = (Vector(unknowns.size() + 1) << cell.unknowns(), factor).finished();
      const beam::Basic expected =
          before != nullptr ? before->offsets[i] + before->rates[i].lazyProduct(variables) : cell.basic_forces();
      result.residual(unknowns) -= cell.forces();
      result.load_rate(unknowns) += cell.load_rate();
      result.tangent.add(unknowns, cell.material_stiffness() + cell.geometric_stiffness(expected));
      const Matrix& rate = next.rates.emplace_back(cell.basic_rate());
      next.offsets.emplace_back(cell.basic_forces() - rate.lazyProduct(variables));
      result.largest_bend = std::max(result.largest_bend, cell.bend());
    }
    add_bubble_residuals(factor, x, result.residual);
    for (int i = 0; const auto& [c, bubble] : frame_.bubbles_) {
      result.load_rate(bubble.unknowns()) += loads_.bubbles[i++];
      result.tangent.add(bubble.unknowns(), bubble.stiffness());
    }
    for (const NodalLoad& load : loads_.nodal) {
      const Vector forces = load.forces(Theory::nonlinear, x);
      result.residual(load.unknowns()) += factor * forces;
      result.load_rate(load.unknowns()) += forces;
      if (!load.has_stiffness(Theory::nonlinear)) continue;
      const Matrix stiffness = factor * load.stiffness(Theory::nonlinear, x);
      result.tangent.add(load.unknowns(), Matrix((stiffness + stiffness.transpose()) / 2));
    }
    return result;
  }

  [[nodiscard]] bool has_skew_part() const override { return is_skew_; }

  void add_skew_product(double factor, const Vector& x, const Vector& direction, Vector& y) const override {
    for (const NodalLoad& load : loads_.nodal) {
      if (!load.has_stiffness(Theory::nonlinear)) continue;
      const Matrix stiffness = factor * load.stiffness(Theory::nonlinear, x);
      y(load.unknowns()) +=
          Matrix((stiffness - stiffness.transpose()) / 2).lazyProduct(Vector(direction(load.unknowns())));
    }
  }

 private:
  /// Each element's basic forces as a linear function of its unknowns and the load factor, about some state.
  struct ForceForecast {
    std::vector<Matrix> rates;
    std::vector<beam::Basic> offsets;
  };

  void linearise_bars(double factor, const Vector& x, const Contact& contact, Linearisation& result) const {
    for (const auto& [bar, load] : loads_.bars) {
      const BarCell::State now = bar->state(load, factor, Theory::nonlinear, x, contact, imperfection_);
      const double restraint = now.is_slack ? 0 : bar->bar().stiffness() * load.elongation;
      result.residual(bar->unknowns()) += factor * load.ends - BarCell::on_ends(now.force * now.direction);
      result.load_rate(bar->unknowns()) += load.ends + BarCell::on_ends(restraint * now.direction);
      bar->add(bar->material_stiffness(Theory::nonlinear, now) +
                   bar->bar().geometric_stiffness(Theory::nonlinear, now.apart, now.force),
               result.tangent);
    }
  }

  void add_bubble_residuals(double factor, const Vector& x, Vector& residual) const {
    for (int i = 0; const auto& [c, bubble] : frame_.bubbles_)
      residual(bubble.unknowns()) +=
          factor * loads_.bubbles[i++] - bubble.stiffness().lazyProduct(Vector(x(bubble.unknowns())));
  }

  [[nodiscard]] CellState state(int cell, double factor, Theory theory, const Vector& x) const {
    return frame_.state(cell, loads_.elements[cell - share_.begin], factor, theory, x, imperfection_);
  }

  const Frame& frame_;
  const std::vector<Cell>& cells_;
  Communicator::Range share_;
  Loads loads_;
  Vector imperfection_;
  bool is_skew_ = false;
};

std::unique_ptr<NonlinearForces> Frame::forces_under(const model::Loading& loading, const Vector& imperfection) const {
  return std::make_unique<Forces>(*this, loading, imperfection);
}

}  // namespace socle::frame
