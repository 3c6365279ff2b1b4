<?php
/** Lets GeoJSON and TopoJSON into the media library, beside the CSV it takes already. XML formats stay out: opened directly, they can run script. */

namespace MapmlGl;

defined( 'ABSPATH' ) || exit;

const UPLOADS = array(
	'geojson'  => 'application/geo+json',
	'topojson' => 'application/topo+json',
);

add_filter(
	'upload_mimes',
	function ( $types ) {
		return $types + UPLOADS;
	}
);

// PHP's own guess at these files' type varies, so they are judged by whether they are JSON.
add_filter(
	'wp_check_filetype_and_ext',
	function ( $result, $path, $name ) {
		$extension = strtolower( pathinfo( $name, PATHINFO_EXTENSION ) );
		if ( ! isset( UPLOADS[ $extension ] ) ) {
			return $result;
		}
		$is_json = is_object( json_decode( ltrim( file_get_contents( $path ), "\xEF\xBB\xBF" ) ) );
		return array(
			'ext'             => $is_json ? $extension : false,
			'type'            => $is_json ? UPLOADS[ $extension ] : false,
			'proper_filename' => false,
		);
	},
	10,
	3
);
