import "./people.css";
import type { Received } from "../../api/types";
import { type Listing, ListingFooter } from "../../ui/listing";
import { formatMoment } from "../../ui/moment";

export type Activity = Received<"Activity">;

/** The record of a model, or that of the administrators. */
export function ActivityTable({ listing }: { listing: Listing<Activity> }) {
  return (
    <>
      {listing.page?.total === 0 && <p class="card muted">Nothing has been recorded yet.</p>}
      {!!listing.page?.total && (
        <div class="card">
          <table class="table activity" aria-label="Activity">
            <thead>
              <tr>
                <th>When</th>
                <th>Who</th>
                <th>What</th>
              </tr>
            </thead>
            <tbody>
              {listing.page.items.map(({ id, created_at: at, author, summary }) => (
                <tr key={id}>
                  <td class="muted">{formatMoment(at)}</td>
                  <td title={author?.username}>
                    <bdi>{author?.name ?? "The command line"}</bdi>
                  </td>
                  <td>{summary}</td>
                </tr>
              ))}
            </tbody>
          </table>
        </div>
      )}
      <ListingFooter listing={listing} />
    </>
  );
}
