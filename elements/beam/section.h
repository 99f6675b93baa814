#pragma once

#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

namespace socle::beam {

enum class SectionShape { given, rectangle, circle, tube, box, I, T };

/// Properties about the centroid. Iy resists bending in the local x-z plane. A shear area of 0 means rigid in shear.
struct SectionProperties {
  double A = 0, Iy = 0, Iz = 0, J = 0, Ay = 0, Az = 0;
  bool operator==(const SectionProperties&) const = default;
};

/// A cross-section: a shape with its dimensions, or given properties. b lies along local y and h along local z; the
/// flange of a T is on the +z side. What the section does not have is 0.
struct Section {
  SectionShape shape = SectionShape::given;
  double b = 0, h = 0, d = 0, t = 0, tf = 0, tw = 0;
  SectionProperties given;  ///< of a shape, only Ay and Az
  bool operator==(const Section&) const = default;
};

/// J is Saint-Venant's constant of the actual outline, not a thin-walled estimate.
[[nodiscard]] SectionProperties properties(const Section& section);

/// The largest normal stress from the bending moments My and Mz; none if the section has no outer size.
[[nodiscard]] std::optional<double> bending_stress(const Section& section, double My, double Mz);

/// Sections along a member. Dimensions, or given properties, vary linearly between stations.
class SectionProfile {
 public:
  struct Station {
    double at;  ///< fraction of the length, ascending from 0 to 1; a repeated one is a step
    Section section;
  };

  SectionProfile() = default;
  explicit SectionProfile(const Section& uniform);
  /// Neighbouring stations that are apart must have the same shape, and a shear area at both or at neither. Throws
  /// std::invalid_argument, with the cause, if they do not.
  explicit SectionProfile(std::vector<Station> stations);

  [[nodiscard]] const std::vector<Station>& stations() const { return stations_; }
  [[nodiscard]] bool is_uniform() const;

  /// At a step, the section that follows it.
  [[nodiscard]] Section section_at(double fraction) const;

  /// Cheap enough for every quadrature point, and smooth between stations.
  [[nodiscard]] SectionProperties properties_at(double fraction) const;

 private:
  /// The index of the station that starts the span, and the fraction of that span.
  [[nodiscard]] std::pair<std::size_t, double> locate(double fraction) const;

  std::vector<Station> stations_;
  /// For each span whose J has no closed form, log J at Chebyshev-Lobatto points; one value if it does not taper.
  std::vector<std::vector<double>> log_torsion_;
};

}  // namespace socle::beam
