"""Treefall: fault trees, event trees and bow-ties."""
