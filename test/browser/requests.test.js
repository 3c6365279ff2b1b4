import { click } from './support/input.js';
import { layer, mapml } from './support/markup.js';
import { drawn, expect, message } from './support/page.js';
import { REQUEST_CASES, normalise } from './support/request-cases.js';
import { arrival, requests, served } from './support/server.js';

describe('URL templates', () => {
  for (const [name, example] of Object.entries(REQUEST_CASES)) {
    it(`requests ${name}`, async () => {
      const folder = await served(example.reply ? mapml('') : { png: { width: 1, height: 1 } });
      await drawn(layer(example.content.replaceAll('@', folder)), example.view);
      if (example.click) await Promise.all([click(example.click), arrival(folder)]);
      if (example.warning) await message(example.warning);
      expect(normalise(await requests(folder))).to.eql(normalise(example.requests));
    });
  }
});
