#pragma once

#include <socle/problems/model/rows.h>

#include <array>
#include <optional>
#include <string>
#include <vector>

namespace socle {

/// The extremes of one result. If it is infinite in any analysis, its sign is unknown, and both are infinite.
struct Extremes {
  struct Bound {
    Value value;
    int analysis = 0;  ///< the one that governs; of equals, the first named
  };
  std::string quantity;
  Bound max, min;
};

struct EnvelopeRow {
  RowPlace place;
  std::vector<Extremes> values;
};

struct EnvelopeResult {
  std::string name;
  std::optional<std::string> failure;  ///< one of its analyses has no answer, so it has none either
  std::vector<EnvelopeRow> rows;
  bool has_fields = false;  ///< its analyses ended on one level, so their pictures have the same points
  std::vector<BodyPeaks> peaks;
};

/// Widens `all` to hold the peaks of one more analysis. Of equal values, the earlier stands.
void include_peaks(const std::vector<BodyPeaks>& peaks, int analysis, std::vector<BodyPeaks>& all);

/// One for each envelope of the model.
[[nodiscard]] std::vector<EnvelopeResult> envelopes_of(const model::Model& model, const Results& results);

/// The extremes of pictures that have the same points. A field F becomes F_max and F_min, with the governing analysis
/// in F_max_by and F_min_by, counted from 1 in the envelope's list. The displacement counts as ux, uy and uz.
class PictureEnvelope {
 public:
  /// `position` is that of the analysis in the envelope's list, from 0.
  void include(const Picture& picture, int position);

  [[nodiscard]] const Picture& picture() const { return picture_; }

 private:
  Picture picture_;
};

}  // namespace socle
