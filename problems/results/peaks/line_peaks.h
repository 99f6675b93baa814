#pragma once

#include <socle/problems/results/peaks/peaks.h>

namespace socle::peaks {

/// Those of members and piles. Each stretch is fitted with polynomials in each state, so a sum costs next to nothing.
void add_line_peaks(const Request& request, const std::vector<Offer>& offers, std::span<Snapshot> snapshots);

}  // namespace socle::peaks
