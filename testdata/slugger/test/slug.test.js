const assert = require('node:assert');
const { test } = require('node:test');
const { slug } = require('../src/slug.js');

test('joins words', () => assert.strictEqual(slug('Hello, World!'), 'hello-world'));

test('empty title', () => assert.strictEqual(slug(''), ''));
