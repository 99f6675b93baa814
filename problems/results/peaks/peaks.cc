#include <socle/problems/results/peaks/line_peaks.h>
#include <socle/problems/results/peaks/sheet_peaks.h>

namespace socle::peaks {

void add_peaks(const Request& request, const std::vector<Offer>& offers, std::span<Snapshot> snapshots) {
  add_line_peaks(request, offers, snapshots);
  add_sheet_peaks(request, offers, snapshots);
}

}  // namespace socle::peaks
