// What the frame offers for peaks to be found on.
#include <socle/problems/components/frame/frame.h>

#include <algorithm>
#include <cmath>

namespace socle::frame {

void Frame::visit_stretches(const std::vector<Solution>& solutions, const field::StretchVisitor& visit) const {
  for (int c = share_.begin; c < share_.end; ++c) {
    const Cell& cell = layout_.cells[c];
    const MemberAxis& axis = setting_.model.members[cell.member].axis;
    const std::vector<double> ends = cell.is_bar ? bars_.at(c).jumps() : std::vector{0.0, 1.0};
    for (std::size_t i = 0; i + 1 < ends.size(); ++i) {
      // Each part keeps its own side of a jump.
      const auto within = [from = ends[i], to = ends[i + 1]](double s) {
        return std::lerp(from == 0 ? 0 : from + 1e-10, to == 1 ? 1 : to - 1e-10, s);
      };
      field::Stretch stretch{
          {model::BodyKind::member, cell.member},
          ends.size() == 2 ? cell.span : std::array{cell.fraction(ends[i]), cell.fraction(ends[i + 1])},
          !cell.in_joint,
          [&](double s) { return axis.point(cell.fraction(within(s))); }};
      for (const Solution& solution : solutions)
        stretch.sections.emplace_back([this, c, &solution, within, along = interior(c, solution)](double s) {
          const beam::SectionState state = section_at(along, {c, within(s)}, solution);
          return (field::Section() << state.displacement, state.forces).finished();
        });
      visit(stretch);
    }
  }
}

void Frame::add_displacement_peaks(const Solution& solution, std::vector<Peak>& peaks) const {
  constexpr int steps = 6;
  double largest = 0;
  for (int c = share_.begin; c < share_.end; ++c) {
    const Cell& cell = layout_.cells[c];
    const Interior along = interior(c, solution);
    const auto displacement = [&](double t) { return section_at(along, {c, t}, solution).displacement; };
    Eigen::Matrix<double, 3, steps + 1> samples;
    for (int i = 0; i <= steps; ++i) samples.col(i) = displacement(1.0 * i / steps);
    for (int axis = 0; axis < 3; ++axis) {
      int best = 0;
      if (samples.row(axis).cwiseAbs().maxCoeff(&best) < 0.9 * largest) continue;
      double t = 1.0 * best / steps;
      double value = samples(axis, best);
      for (int halving = 1; halving <= 8; ++halving)
        for (const double trial : {std::max(0.0, t - std::ldexp(1.0 / steps, -halving)),
                                   std::min(1.0, t + std::ldexp(1.0 / steps, -halving))})
          if (const double there = displacement(trial)[axis]; std::abs(there) > std::abs(value)) {
            t = trial;
            value = there;
          }
      largest = std::max(largest, std::abs(value));
      peaks.push_back({value, setting_.model.members[cell.member].axis.point(cell.fraction(t))});
    }
  }
}

}  // namespace socle::frame
