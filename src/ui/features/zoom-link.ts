import { rowCoverage } from '../../layers/features/feature-run.js';
import { featurePlace } from '../../layers/lookup.js';
import type { Row } from '../../data/row.js';
import { placeToFit } from '../../view/fitting.js';
import type { UiContext } from '../context.js';
import type { PopupPage } from '../popups/popup.js';

/** How close "Zoom to here" goes to a point that came from data, which says nothing about scale. */
const POINT_ZOOM = 15;

/** A popup's "Zoom to here" link for a feature element, or for the row of one that has no element. */
export function zoomLink(feature: Element | Row, { view }: UiContext): PopupPage['zoomTo'] {
  const { projection } = view;
  const place =
    feature instanceof Element
      ? featurePlace(feature)
      : placeToFit(
          view,
          { box: feature.box, pieces: rowCoverage(feature, projection)?.pieces },
          { maxZoom: Math.max(view.zoom, POINT_ZOOM) },
        );
  return (
    place && {
      href: `#${place.zoom},${projection.unproject(place.center).join()}`,
      go: () => view.jumpTo(place.center, place.zoom),
    }
  );
}
