// Near misses among members, piles and supports.
#include <fmt/format.h>
#include <socle/problems/model/errors.h>
#include <socle/problems/model/near_misses.h>

#include <algorithm>
#include <cmath>
#include <tuple>

namespace socle::model {

struct NearMisses::Touch {
  std::array<int, 2> pieces;
  std::array<double, 2> along;  ///< the closest points of their axes
  double apart;                 ///< between those
  double gap;                   ///< between their faces
  double near;                  ///< the widest gap that counts
};

Ties::Reached NearMisses::reached_from(const RodPiece& piece, double t,
                                       const std::function<bool(const Vec3&)>& is_near) const {
  const Rod& rod = rods_.rods[piece.rod];
  if (rod.kind == Rod::Kind::member) return ties_.reached_from(rod.index, piece.fraction(t), is_near);
  Ties::Reached reached;
  if (rod.slab >= 0) reached.shells.insert(rod.slab);
  return reached;
}

void NearMisses::tell(std::string_view kind, const Rod& rod, const std::string& other, const Vec3& at, double gap,
                      std::string_view advice) {
  const double grain = std::pow(10, std::floor(std::log10(100 * model_.reach())));
  const Vec3 place = (at / grain).array().round() * grain;
  warnings_.add(kind, rod.title,
                fmt::format("line {}: {} {} {} at {}, but is not connected to it there; {}", rod.line, rod.title,
                            gap > model_.reach() ? fmt::format("comes within {:.3g} of", gap) : "touches or overlaps",
                            other, to_text(place), advice));
}

std::optional<NearMisses::Touch> NearMisses::touch_of(int first, int second) const {
  const Prism& a = rods_.pieces[first].prism;
  const Prism& b = rods_.pieces[second].prism;
  const Rod& one = rods_.rods[rods_.pieces[first].rod];
  const Rod& other = rods_.rods[rods_.pieces[second].rod];
  if (&one == &other) return {};
  double near = near_gap(a.size, b.size) + model_.reach();
  if (other.kind == Rod::Kind::member) {
    // Straight members that share an end can meet nowhere else.
    const std::vector<MemberStop>& stops = connections_.stops[one.index];
    if (!model_.members[one.index].axis.is_arc() && !model_.members[other.index].axis.is_arc() &&
        (ties_.is_at(other.index, stops.front().joint) || ties_.is_at(other.index, stops.back().joint)))
      return {};
  } else if (one.kind == Rod::Kind::member) {
    if (told_at_plates_.contains({one.index, other.slab})) return {};
  } else if (other.kind == Rod::Kind::pile) {
    // The piles of one soil act on each other through it.
    if (model_.piles[one.index].soil == model_.piles[other.index].soil) near = -model_.reach();
  } else if (one.slab != other.slab || other.kind == Rod::Kind::line || one.kind == Rod::Kind::line) {
    return {};
  } else {
    near = a.width() + b.width() > 0 ? 0 : model_.slabs[one.slab].thickness / 3;
  }
  const std::array<double, 2> along = closest_points(a, b);
  const double apart = (a.point(along[0]) - b.point(along[1])).norm();
  const double between_axes = near_miss * std::min(one.length, other.length);
  const double gap = gap_between(a, b);
  if (gap > near && (apart > between_axes || other.kind != Rod::Kind::member)) return {};
  return Touch{{first, second}, along, apart, gap, std::max(near, between_axes)};
}

bool NearMisses::is_joined(const Touch& touch) const {
  const RodPiece& a = rods_.pieces[touch.pieces[0]];
  const RodPiece& b = rods_.pieces[touch.pieces[1]];
  if (rods_.rods[a.rod].kind != Rod::Kind::member) return false;
  const Vec3 middle = (a.prism.point(touch.along[0]) + b.prism.point(touch.along[1])) / 2;
  const bool is_first_wider = a.prism.width() > b.prism.width();
  const Prism& wide = (is_first_wider ? a : b).prism;
  const Prism& slim = (is_first_wider ? b : a).prism;
  // Along a core, the next storey is nearer than its own width.
  const double lengthwise =
      2 * (slim.width() + touch.near) + std::abs(wide.axes.col(0).dot(middle - a.prism.point(touch.along[0])));
  const double radius = touch.apart + wide.width() + slim.width() + 2 * touch.near;
  const auto is_near = [&](const Vec3& at) {
    return (at - middle).norm() <= radius && std::abs(wide.axes.col(0).dot(at - middle)) <= lengthwise;
  };
  const Ties::Reached from_a = reached_from(a, touch.along[0], is_near);
  if (from_a.members.contains(b.rod)) return true;
  for (const int member : {a.rod, b.rod})
    for (auto [told, end] = told_ends_.equal_range(member); told != end; ++told)
      if (is_near(told->second)) return true;
  return std::ranges::any_of(reached_from(b, touch.along[1], is_near).shells,
                             [&](int shell) { return from_a.shells.contains(shell); });
}

void NearMisses::tell_of_touch(const Touch& touch) {
  const RodPiece& piece = rods_.pieces[touch.pieces[0]];
  const Rod& one = rods_.rods[piece.rod];
  const Rod& other = rods_.rods[rods_.pieces[touch.pieces[1]].rod];
  const Vec3 at = piece.prism.point(touch.along[0]);
  // Bracing crosses on purpose.
  const auto is_passing_bar = [&](const Rod& rod) {
    if (rod.kind != Rod::Kind::member || !model_.members[rod.index].is_bar()) return false;
    return std::abs(model_.members[rod.index].axis.nearest(at) - 0.5) < 0.45;
  };
  if (is_passing_bar(one) && is_passing_bar(other)) return;
  if (other.kind == Rod::Kind::member && touch.apart <= model_.reach())
    warnings_.add("members cross", one.title,
                  fmt::format("line {}: {} crosses {} at {}, but is not connected to it; to join them, end one there",
                              one.line, one.title, other.title, to_text(at)));
  else if (other.kind == Rod::Kind::member)
    tell("members touch", one, other.title, at, touch.gap,
         "members join where the end of one lies on the axis of the other");
  else if (one.kind == Rod::Kind::member)
    tell("member at pile or support", one, other.title, at, touch.gap,
         other.kind == Rod::Kind::pile ? "a member stands on a pile only through a slab"
                                       : "that support holds only its slab");
  else
    tell("piles or supports overlap", one, other.title, at, touch.gap,
         "each carries load as if the other were not there");
}

void NearMisses::find_among_rods() {
  std::vector<Bounds> boxes;
  boxes.reserve(rods_.pieces.size());
  for (const RodPiece& piece : rods_.pieces) {
    const Rod& rod = rods_.rods[piece.rod];
    const double least = rod.is_support() ? model_.slabs[rod.slab].thickness / 6 : near_miss * rod.length / 2;
    boxes.push_back(piece.prism.bounds(std::max(near_gap(piece.prism.size, piece.prism.size), least)));
  }
  std::vector<Touch> touches;
  for_near_pairs(boxes, model_.reach(), [&](int first, int second) {
    if (const std::optional<Touch> touch = touch_of(first, second)) touches.push_back(*touch);
  });
  const auto rods_of = [&](const Touch& touch) {
    return std::pair(rods_.pieces[touch.pieces[0]].rod, rods_.pieces[touch.pieces[1]].rod);
  };
  std::ranges::sort(touches, {}, [&](const Touch& touch) { return std::pair(rods_of(touch), touch.pieces); });

  // Two rods may touch over many pieces in a row. One joint serves all of that stretch.
  for (auto start = touches.begin(); start != touches.end();) {
    auto end = start + 1;
    while (end != touches.end() && rods_of(*end) == rods_of(*start) && end->pieces[0] <= (end - 1)->pieces[0] + 1)
      ++end;
    if (std::none_of(start, end, [&](const Touch& touch) { return is_joined(touch); }))
      tell_of_touch(*std::ranges::min_element(start, end, {}, &Touch::apart));
    start = end;
  }
}

}  // namespace socle::model
