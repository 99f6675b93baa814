#pragma once

#include <socle/problems/results/peaks/peaks.h>

namespace socle::peaks {

/// Those of slabs, walls and soils. The ranks share out the quantities, so that their number changes no result.
void add_sheet_peaks(const Request& request, const std::vector<Offer>& offers, std::span<Snapshot> snapshots);

}  // namespace socle::peaks
