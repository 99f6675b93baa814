#pragma once

#include <socle/elements/beam/element.h>
#include <socle/problems/components/traces.h>

#include <array>
#include <map>
#include <vector>

namespace socle::frame {

/// One element of a member.
struct Cell {
  int member = 0;
  std::array<double, 2> span{};  ///< fractions of the member's length
  std::array<Vec3, 2> ends;
  /// The 13 of its nodes; then six relative ones for each released end; then, if it is stiff, its seven basic forces.
  /// A bar has only the 12 of its joints.
  std::vector<int> unknowns;
  std::array<bool, 2> released{};
  /// So much stiffer than the frame around it that its strain would drown in rounding. It enters by its flexibility.
  bool stiff = false;
  /// In a rigid slab or a rigid joint, and so geometrically linear like them.
  bool is_linear = false;
  /// Within a rigid joint, where it only hands on its own load.
  bool in_joint = false;
  /// Of a rib, for each of its shells, the first of the imported unknowns: the line loads from that shell.
  std::map<int, int> rib_forces;
  /// For each elastic one of them, the first unknown of a RibBubble.
  std::map<int, int> bubbles;
  bool is_bar = false;

  [[nodiscard]] double fraction(double t) const { return span[0] + t * (span[1] - span[0]); }
  /// Where the relative unknowns of a released end stand in `unknowns`.
  [[nodiscard]] int release_offset(int end) const { return beam::n_dofs + (end == 1 && released[0] ? 6 : 0); }
};

/// The motions in which a rib follows a shell by their moments, in the order of `Cell::rib_forces`.
[[nodiscard]] inline std::span<const LineMotion> rib_motions(const model::Shell& shell) {
  return std::span(line_motions).subspan(shell.plate.is_elastic ? 0 : 2);
}
[[nodiscard]] inline int rib_force_count(const model::Shell& shell) {
  return FrameComponent::rib_terms * static_cast<int>(rib_motions(shell).size());
}

/// From a member's axis to its centroid.
[[nodiscard]] inline Vec3 arm_of(const model::Member& member, double fraction) {
  return member.offset.isZero(0) ? Vec3::Zero() : Vec3(member.axis.axes(fraction).rightCols<2>() * member.offset);
}

/// How the members are divided and numbered. Every rank holds all of it.
struct Layout {
  std::vector<Cell> cells;
  /// For each member, the first cell after each stop; for the last stop, the cell past the member's end.
  std::vector<std::vector<int>> cell_at_stop;

  [[nodiscard]] static int joint_unknown(int joint) { return 6 * joint; }
};

/// Divides the members and adds their unknowns. Throws TooLarge past the limit on elements.
[[nodiscard]] Layout lay_out(const Setting& setting, const RibStations& rib_stations, System& system);

}  // namespace socle::frame
