<palette ink="#222222" ground="#fffdf7"/>
