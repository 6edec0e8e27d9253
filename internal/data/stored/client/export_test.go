package client

import (
	"example.com/dcled/internal/data/stored/protocol"
	"example.com/dcled/internal/server/remote"
)

// Shrink makes a few rows span several segments and blocks.
func (c *Client) Shrink() { c.segmentRows, c.blockRows = 50, 16 }

// Before has every call pass through a function first. Its error interrupts the client.
func (c *Client) Before(f func(position int, call *protocol.Call) error) { c.before = f }

// Over puts the client on another network.
func (c *Client) Over(n remote.Network) {
	for j, e := range c.endpoints {
		c.endpoints[j] = e.Over(n)
	}
}
